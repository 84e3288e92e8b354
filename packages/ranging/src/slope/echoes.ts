/** What a site's scans have in common: the character of its echoes, and the tuning of its antenna and tags. */
import { clamp } from '../statistics';
import { type ReadyChannel, ready } from './noise';

export type Sign = 1 | -1;

export interface Echoes {
  /** τ² */
  power: number;
  /** ℓ */
  bandwidthMhz: number;
  /** How strongly RSSI follows the echoes. A tag's chip compresses it below 1. */
  amplitudeGain: number;
  /** How the phase follows the power that reaches the chip, whose impedance depends on it. */
  phaseCoupling: number;
  /** The variance of a scan's own smooth change in amplitude that is no echo. */
  tiltVariance: number;
  /** Multiplies each scan's own estimate of its noise variance. */
  noiseScale: number;
}

/** The smooth response that every scan shares. Left in, it would pass for an echo and bias the slope. */
export interface Tuning {
  centreMhz: number;
  /** One for each term of `TUNING_TERMS`. */
  coefficients: number[];
}

export interface SiteEchoes extends Echoes {
  tuning: Tuning;
}

/** An ordinary room, for an antenna that has no calibration. */
export const TYPICAL_ECHOES: SiteEchoes = {
  power: 0.2,
  bandwidthMhz: 5,
  amplitudeGain: 0.8,
  phaseCoupling: 0,
  tiltVariance: 0.03,
  noiseScale: 1.2,
  tuning: { centreMhz: 0, coefficients: [] },
};

/** Half the widest band. */
export const HALF_BAND_MHZ = 12.25;

/** Legendre polynomials: three in amplitude, and a bow in phase. */
export const TUNING_TERMS: { of: 'amplitude' | 'phase'; shape(position: number): number }[] = [
  { of: 'amplitude', shape: (u) => u },
  { of: 'amplitude', shape: (u) => u * u - 1 / 3 },
  { of: 'amplitude', shape: (u) => u * u * u - 0.6 * u },
  { of: 'phase', shape: (u) => u * u - 1 / 3 },
];

export function bandPosition(frequencyMhz: number, centreMhz: number): number {
  return clamp((frequencyMhz - centreMhz) / HALF_BAND_MHZ, -1.5, 1.5);
}

export function tuningAt({ centreMhz, coefficients }: Tuning, of: 'amplitude' | 'phase', frequencyMhz: number): number {
  const position = bandPosition(frequencyMhz, centreMhz);
  let total = 0;
  for (let i = 0; i < coefficients.length; i++)
    if (TUNING_TERMS[i].of === of) total += coefficients[i] * TUNING_TERMS[i].shape(position);
  return total;
}

/** The channels with phase rising with frequency, and the tuning taken out. */
export function standardise(channels: readonly ReadyChannel[], sign: Sign, tuning: Tuning): ReadyChannel[] {
  return channels.map((channel) => {
    const standard = ready(channel, channel.flipChance);
    standard.phaseRad = sign * channel.phaseRad - tuningAt(tuning, 'phase', channel.frequencyMhz);
    if (standard.logAmplitude !== null) standard.logAmplitude -= tuningAt(tuning, 'amplitude', channel.frequencyMhz);
    return standard;
  });
}

/** Spelt out, since a spread gives objects of many shapes, and the loops that meet them are compiled again for each. */
export function withPower(echoes: Echoes, power: number): Echoes {
  const { bandwidthMhz, amplitudeGain, phaseCoupling, tiltVariance, noiseScale } = echoes;
  return { power, bandwidthMhz, amplitudeGain, phaseCoupling, tiltVariance, noiseScale };
}

/** Echo power differs from place to place: these are its multiples of the site's, under a log-normal prior. */
export const POWER_RATIO = 2.5;
const MAX_POWER_STEP = 4;
/** In log probability. */
const NEGLIGIBLE = 3;

export function powerLogPrior(step: number): number {
  return -0.5 * (step / 1.3) ** 2;
}

/** Tries the site's own power, then goes up and down from it until the fits stop mattering. */
export function likelyPowers<Fit extends { logWeight: number }>(fitAt: (step: number) => Fit): Fit[] {
  const fits = [fitAt(0)];
  let top = fits[0].logWeight;
  for (const direction of [1, -1]) {
    for (
      let step = direction, last = fits[0];
      Math.abs(step) <= MAX_POWER_STEP && last.logWeight > top - NEGLIGIBLE;
      step += direction
    ) {
      last = fitAt(step);
      fits.push(last);
      top = Math.max(top, last.logWeight);
    }
  }
  return fits;
}
