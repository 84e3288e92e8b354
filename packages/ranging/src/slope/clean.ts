/** Drops channels that no smooth curve explains, and learns how often a whole channel is half a turn off. */
import { TURN } from '@tagrange/model/numerics';
import type { PhaseRead } from '../scan';
import { best, clamp, logSumExp, sum } from '../statistics';
import { type Channel, channelsOf } from './channels';
import { EchoProcess } from './echo-process';
import { type Echoes, type Sign, TYPICAL_ECHOES, withPower } from './echoes';
import type { ReadyChannel } from './noise';
import { ready, withNoise } from './noise';

export interface CleanScan {
  channels: ReadyChannel[];
  readNoiseRad: number;
  /** The phase-only fit under general settings. */
  process: EchoProcess;
  /** Whether the phase rises or falls with frequency. */
  sign: Sign;
  /** The log Bayes factor of a smooth phase curve against random phases. */
  evidence: number;
  /** The reads cannot tell a phase from its opposite. */
  moduloHalfTurn: boolean;
}

/** From an open room to a metal one. */
const GENERAL_ECHOES = [
  { power: 0.01, bandwidthMhz: 6 },
  { power: 0.15, bandwidthMhz: 4 },
  { power: 0.8, bandwidthMhz: 2.5 },
].map(({ power, bandwidthMhz }) => withPower({ ...TYPICAL_ECHOES, bandwidthMhz }, power));
const MAX_PASSES = 6;
const MIN_KEPT = 5;
/** Added to each channel's noise while looking for outliers, so that a sharp fade is not taken for one. */
const SLACK_RAD = 0.06;

function outlierChance({ support }: Channel): number {
  return clamp(0.1 ** support, 0.002, 0.3);
}

function fitGenerally(channels: readonly ReadyChannel[], among: readonly Echoes[]): EchoProcess {
  const slack = channels.map((channel) => ready(channel, channel.flipChance));
  for (const channel of slack) channel.phaseVariance += SLACK_RAD ** 2;
  const processes = among.map((echoes) => new EchoProcess(slack, echoes, false));
  return best(processes, (process) => process.unwrappings[0].logWeight);
}

/** The log odds that each channel is an outlier, from its leave-one-out residual. */
function outlierOdds(process: EchoProcess): number[] {
  const { channels, unwrappings } = process;
  return process.leaveOneOut().map(({ residual, precision }, i) => {
    const channel = channels[i];
    const side = unwrappings[0].halfTurns[i] & 1 ? channel.flipChance : 1 - channel.flipChance;
    const logDensity = 0.5 * Math.log(precision / TURN) - 0.5 * residual * residual;
    return Math.log(outlierChance(channel) / TURN / side) - logDensity;
  });
}

/** The chance that a channel's majority is on the wrong side, if reads flip one by one as often as this scan's do. */
function outvotedChance(channels: readonly Channel[]): (channel: Channel) => number {
  const flipped = sum(channels.map((channel) => channel.flipped));
  const odds = (flipped + sum(channels.map(({ lead }) => lead)) + 10) / (flipped + 1);
  return ({ lead }) => 1 / (1 + Math.min(odds, 20) ** lead);
}

/** How often a whole channel is flipped, judged where its reads leave little doubt. */
function channelFlipRate({ channels, unwrappings }: EchoProcess, outvoted: (channel: Channel) => number): number {
  const sure = channels.map((_, i) => i).filter((i) => outvoted(channels[i]) < 0.1);
  const flips = sure.filter((i) => unwrappings[0].halfTurns[i] & 1).length;
  return Math.min(0.5, (flips + 0.1) / (sure.length + 1));
}

export function cleanScan(reads: readonly PhaseRead[]): CleanScan {
  const { channels: all, readNoiseRad } = channelsOf(reads);
  const halfRange = reads.every((read) => read.phaseRad <= Math.PI + 0.01);
  const outvoted = outvotedChance(all);
  let kept: readonly Channel[] = all;
  let flipRate = halfRange ? 0.5 : 0.15;
  let noisy = withNoise(kept, readNoiseRad);
  let among: readonly Echoes[] = GENERAL_ECHOES;
  for (let pass = 1; ; pass++) {
    const channels = noisy.map((channel) => ready(channel, Math.max(flipRate, outvoted(channel))));
    const process = fitGenerally(channels, among);
    const odds = outlierOdds(process);
    // An outlier spoils its neighbours' residuals too, so a pass takes only the worst in each stretch.
    const isOutlier = (i: number): boolean =>
      odds[i] > 0 && odds[i] >= Math.max(...odds.slice(Math.max(0, i - 3), i + 4));
    const inliers = kept.filter((_, i) => !isOutlier(i));
    const finished = inliers.length === kept.length || inliers.length < MIN_KEPT;
    if (pass === MAX_PASSES || (pass > 1 && finished)) {
      const dropped = all.filter((channel) => !kept.includes(channel));
      const evidence =
        logSumExp(process.unwrappings.map(({ logWeight }) => logWeight)) +
        kept.length * Math.log(TURN) +
        sum(dropped.map((channel) => Math.log(outlierChance(channel))));
      const sign = process.signals()[0].slopeM < 0 ? -1 : 1;
      return { channels, readNoiseRad, process, sign, evidence, moduloHalfTurn: flipRate > 0.3 };
    }
    if (!halfRange) flipRate = channelFlipRate(process, outvoted);
    // With the same channels, only the rate of flips has changed, and the echoes that fitted best still do.
    among = finished ? [process.echoes] : GENERAL_ECHOES;
    if (!finished) [kept, noisy] = [inliers, withNoise(inliers, readNoiseRad)];
  }
}
