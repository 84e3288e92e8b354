/** How far each channel's phase and amplitude lie from a smooth curve, judged from its neighbours. */
import { foldHalfTurn } from '../half-turns';
import { clamp, mean, median, robustSd } from '../statistics';
import type { Channel } from './channels';
import type { WrappedPhase } from './unwrap';

export interface NoisyChannel extends Channel {
  phaseVariance: number;
  amplitudeVariance: number;
}

export type ReadyChannel = NoisyChannel & WrappedPhase;

/** What to assume until a scan has enough evenly spaced channels to speak for itself. */
const PRIOR = { weight: 3, logAmplitude: 0.05 };
const PHASE_NOISE_RAD = { min: 0.01, max: 0.3 };
const MIN_AMPLITUDE_NOISE = 0.02;

/** Variances relative to one another: more reads help only so far, and a faded channel is noisier. */
function relativeVariances(channels: readonly Channel[]): number[] {
  const levels = channels.map(({ logAmplitude }) => logAmplitude).filter((level) => level !== null);
  const typical = levels.length > 0 ? median(levels) : 0;
  const variances = channels.map(
    ({ support, logAmplitude }) => (0.15 + 1 / support) * Math.exp(clamp(typical - (logAmplitude ?? typical), -1, 2)),
  );
  const average = mean(variances);
  return variances.map((variance) => variance / average);
}

function pooledVariance(roughness: readonly number[], priorSd: number): number {
  if (roughness.length === 0) return priorSd ** 2;
  const cap = 3 * robustSd(roughness);
  const squares = roughness.reduce((total, value) => total + Math.min(Math.abs(value), cap) ** 2, 0);
  return (squares + PRIOR.weight * priorSd ** 2) / (roughness.length + PRIOR.weight);
}

/** Second differences cancel the slope and the wraps, and leave the noise. */
export function withNoise(channels: readonly Channel[], readNoiseRad: number): NoisyChannel[] {
  const relative = relativeVariances(channels);
  const phaseRoughness: number[] = [];
  const amplitudeRoughness: number[] = [];
  for (let i = 1; i + 1 < channels.length; i++) {
    const below = channels[i - 1];
    const at = channels[i];
    const above = channels[i + 1];
    const stepMhz = at.frequencyMhz - below.frequencyMhz;
    if (stepMhz > 1.3 || Math.abs(above.frequencyMhz - at.frequencyMhz - stepMhz) > 0.01) continue;
    const scale = Math.sqrt(relative[i - 1] + 4 * relative[i] + relative[i + 1]);
    phaseRoughness.push(foldHalfTurn(below.phaseRad - 2 * at.phaseRad + above.phaseRad) / scale);
    if (below.logAmplitude !== null && at.logAmplitude !== null && above.logAmplitude !== null) {
      amplitudeRoughness.push((below.logAmplitude - 2 * at.logAmplitude + above.logAmplitude) / scale);
    }
  }
  const priorRad = readNoiseRad * Math.sqrt(mean(channels.map(({ support }) => 0.15 + 1 / Math.max(1, support))));
  const phase = clamp(pooledVariance(phaseRoughness, priorRad), PHASE_NOISE_RAD.min ** 2, PHASE_NOISE_RAD.max ** 2);
  const amplitude = Math.max(pooledVariance(amplitudeRoughness, PRIOR.logAmplitude), MIN_AMPLITUDE_NOISE ** 2);
  return channels.map(({ frequencyMhz, phaseRad, support, lead, flipped, logAmplitude }, i) => ({
    frequencyMhz,
    phaseRad,
    support,
    lead,
    flipped,
    logAmplitude,
    phaseVariance: phase * relative[i],
    amplitudeVariance: amplitude * relative[i],
  }));
}

/** The fields are spelt out, here and above, since a spread that adds one is many times slower. */
export function ready(channel: NoisyChannel, flipChance: number): ReadyChannel {
  const { frequencyMhz, phaseRad, support, lead, flipped, logAmplitude, phaseVariance, amplitudeVariance } = channel;
  return { frequencyMhz, phaseRad, support, lead, flipped, logAmplitude, phaseVariance, amplitudeVariance, flipChance };
}
