import { type Design, gapsOf } from './design';

/** A log-normal distribution, cut off at both ends. */
export interface LogNormal {
  median: number;
  logSd: number;
  min: number;
  max: number;
}

export interface Normal {
  mean: number;
  sd: number;
}

export const FLAT: Normal = { mean: 0, sd: Number.POSITIVE_INFINITY };

/** In radians, with x scaled to [0, 1]. The intercept's prior is flat, which is uniform on the circle. */
export interface Priors {
  /** β */
  slope: Normal;
  /** ℓ, where the paper's θ is 2ℓ². */
  lengthscale: LogNormal;
  /** τ */
  amplitude: LogNormal;
  /** σ */
  noise: LogNormal;
  /** ν, or null for Gaussian noise. */
  dof: LogNormal | null;
  /** The scale of an error that all replicates of an input share, or null for none. */
  nugget: LogNormal | null;
}

/** The density of log(value), up to a constant. */
export function logPrior(prior: LogNormal, value: number): number {
  if (!(value >= prior.min && value <= prior.max)) return Number.NEGATIVE_INFINITY;
  return -0.5 * (Math.log(value / prior.median) / prior.logSd) ** 2;
}

export function clamp(prior: LogNormal, value: number): number {
  return Math.min(prior.max, Math.max(prior.min, value));
}

/** They depend on where the inputs lie, and never on the angles. */
export function defaultPriors({ inputs, observed }: Design): Priors {
  const count = inputs.length;
  const typicalGap = gapsOf(inputs).sort()[(count - 1) >> 1] ?? 1;
  return {
    // About a radian between neighbours: steep enough for any slope that the inputs can resolve.
    slope: { mean: 0, sd: Math.max(15, Math.min(0.7 / typicalGap, 10 * count)) },
    // Shorter than the inputs' spacing, a wiggle is noise. Longer than their range, it is the slope.
    lengthscale: { median: 0.5, logSd: 1.2, min: Math.max(0.004, Math.min(0.1, 1 / count)), max: 1 },
    // Wide, so that a straight trend can have almost no wiggle, and a bent one dozens of turns.
    amplitude: { median: 0.25, logSd: 2.3, min: 1e-3, max: 1e3 },
    // The floor keeps the posterior proper on constant or coarsely rounded angles.
    noise: { median: 0.2, logSd: 1.5, min: 1e-3, max: 4 },
    dof: { median: 20, logSd: 1.3, min: 1, max: 200 },
    // Only replicates can tell a shared error from noise.
    nugget: observed.length >= 1.5 * count ? { median: 0.03, logSd: 1.5, min: 1e-3, max: 2 } : null,
  };
}
