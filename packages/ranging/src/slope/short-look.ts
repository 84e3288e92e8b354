/**
 * A scan with few channels. Many slopes fit it, so none is picked: every unwrapping whose slope the calibration
 * could explain stays in the likelihood, and the curves and the level choose among them.
 */
import { TURN } from '@tagrange/model/numerics';
import { RAD_PER_MHZ_PER_M } from '../physics';
import type { PhaseRead } from '../scan';
import { collapse, condense, type Mixture, type Signal } from '../signal';
import { normalDensity, shares, sum } from '../statistics';
import { channelsOf } from './channels';
import { EchoProcess } from './echo-process';
import { POWER_RATIO, powerLogPrior, standardise, withPower } from './echoes';
import type { Radio } from './fit-scan';
import { type ReadyChannel, ready, withNoise } from './noise';

/** The slopes that a tag in reach of the antenna could have. */
export interface SlopeWindow {
  centreM: number;
  sdM: number;
}

export interface Look {
  view: 'phase' | 'echo';
  /** The last part stands for phases that say nothing. */
  mixture: Mixture;
}

const POWER_STEPS = [-1, 0.5, 2];
const BEAM_WIDTH = 48;
/** Added to each channel's noise, which a few channels cannot measure. In radians, and in log amplitude. */
const SLACK = 0.1;
/** The chance that the phases say nothing, as when one of them is a stray or the tag is moving. */
const NOISE_CHANCE = 0.05;
/** However well the phases fit, about this much of the belief rests on the level alone. */
const MIN_DOUBT = 0.01;
const UNKNOWN_SLOPE_M = 30;
/** In standard deviations of the window. */
const WINDOW_REACH = 4;
const MERGED_WITHIN_M = 0.4;
const AGREEMENT = { sds: 3, share: 0.9 };
/** A look has too few reads to learn how often they are half a turn off. */
const TYPICAL_FLIP_CHANCE = 0.05;
/** So many channels seldom all fall below π by chance. */
const HALF_RANGE_CHANNELS = 8;

function readyChannels(reads: readonly PhaseRead[], { flipChance = TYPICAL_FLIP_CHANCE }: Radio): ReadyChannel[] {
  const { channels, readNoiseRad } = channelsOf(reads);
  const halfRange = channels.length >= HALF_RANGE_CHANNELS && reads.every(({ phaseRad }) => phaseRad <= Math.PI + 0.01);
  return withNoise(channels, readNoiseRad).map((channel) => {
    const slack = ready(channel, halfRange || channel.lead < 0.5 ? 0.5 : flipChance);
    slack.phaseVariance += SLACK ** 2;
    slack.amplitudeVariance += SLACK ** 2;
    return slack;
  });
}

type Part = Signal & { logWeight: number };

/** One part for each unwrapping, and one for phases that are noise. Slopes count from the window's centre. */
function partsOf(process: EchoProcess, sdM: number, logPrior: number): { fitted: Part[]; noise: Part } {
  const shared = process.amplitudeLogDensity + logPrior;
  const fitted = process.signals().flatMap((signal, i) => {
    const variance = sdM ** 2 + signal.slopeVariance;
    if (signal.slopeM ** 2 > WINDOW_REACH ** 2 * variance) return [];
    // An unwrapping's weight holds the window's density at its slope, and a likelihood must not.
    const logWindow = Math.log(normalDensity(signal.slopeM, variance));
    return { ...signal, logWeight: shared + process.unwrappings[i].logWeight - logWindow };
  });
  const slopeVariance = UNKNOWN_SLOPE_M ** 2;
  const logNoise = Math.log(NOISE_CHANCE / normalDensity(0, slopeVariance)) - process.channels.length * Math.log(TURN);
  return {
    fitted,
    noise: { ...process.level(), slopeM: 0, slopeVariance, covariance: 0, logWeight: shared + logNoise },
  };
}

export function fitLook(reads: readonly PhaseRead[], radio: Radio, { centreM, sdM }: SlopeWindow): Look {
  const heard = readyChannels(reads, radio);
  const joint = heard.some(({ logAmplitude }) => logAmplitude !== null) ? radio.joint : null;
  const echoes = joint ?? radio.phaseOnly;
  const channels = standardise(heard, radio.sign, echoes.tuning);
  for (const channel of channels)
    channel.phaseRad -= centreM * RAD_PER_MHZ_PER_M * (channel.frequencyMhz - heard[0].frequencyMhz);
  const search = { slopeVariance: (sdM * RAD_PER_MHZ_PER_M) ** 2, beamWidth: BEAM_WIDTH };
  const byPower = POWER_STEPS.map((step) => {
    const power = echoes.power * POWER_RATIO ** step;
    return partsOf(
      new EchoProcess(channels, withPower(echoes, power), joint !== null, search),
      sdM,
      powerLogPrior(step),
    );
  });

  const weighed = (parts: Part[]): Mixture => {
    const weights = shares(parts.map(({ logWeight }) => logWeight));
    return parts.map((part, i) => ({ ...part, slopeM: part.slopeM + centreM, weight: weights[i] }));
  };
  const noises = byPower.map(({ noise }) => noise);
  const fitted = weighed([...noises, ...byPower.flatMap((one) => one.fitted)]).slice(noises.length);
  const doubt = 1 - sum(fitted.map(({ weight }) => weight)) + (MIN_DOUBT * UNKNOWN_SLOPE_M) / sdM;
  return {
    view: joint ? 'echo' : 'phase',
    mixture: [...condense(fitted, MERGED_WITHIN_M), { ...collapse(weighed(noises)), weight: doubt }],
  };
}

/** Whether the look leaves no real rival to the slope that a full fit settled on. */
export function confirms({ mixture }: Look, fitted: Mixture): boolean {
  const { slopeM, slopeVariance } = collapse(fitted);
  const agreeing = mixture
    .slice(0, -1)
    .filter(
      (part) => (part.slopeM - slopeM) ** 2 < AGREEMENT.sds ** 2 * Math.min(slopeVariance, 4 * part.slopeVariance),
    );
  return sum(agreeing.map(({ weight }) => weight)) > AGREEMENT.share;
}
