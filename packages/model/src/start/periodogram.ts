import type { Design } from '../design';
import type { Line } from '../latent/sums';

/** A peak is about 2π wide, in radians across the range. */
const SLOPE_STEP = 1.5;
/** These caps keep the search's cost from growing as the square of the inputs. */
const MAX_INPUTS = 512;
const MAX_SLOPE = 30_000;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/**
 * The lines at the highest peaks of |Σ exp(i(y − βx))|, best first, and at least half the highest.
 * The design has one angle for each input.
 */
export function periodogramPeaks({ inputs, observed }: Design, slopeSd: number, count: number): Line[] {
  const half = Math.ceil(Math.min(MAX_SLOPE, 4.5 * slopeSd) / SLOPE_STEP);
  const real = new Float64Array(2 * half + 1);
  const imaginary = new Float64Array(real.length);
  const used = Math.min(inputs.length, MAX_INPUTS);
  for (let n = 0; n < used; n++) {
    // An uneven subset, since an even one would alias steep slopes.
    const j = used < inputs.length ? Math.floor(((n * GOLDEN_RATIO) % 1) * inputs.length) : n;
    const stepCos = Math.cos(SLOPE_STEP * inputs[j]);
    const stepSin = Math.sin(SLOPE_STEP * inputs[j]);
    let cos = Math.cos(observed[j] + half * SLOPE_STEP * inputs[j]);
    let sin = Math.sin(observed[j] + half * SLOPE_STEP * inputs[j]);
    for (let k = 0; k < real.length; k++) {
      real[k] += cos;
      imaginary[k] += sin;
      const turned = cos * stepCos + sin * stepSin;
      sin = sin * stepCos - cos * stepSin;
      cos = turned;
    }
  }
  const slopeAt = (k: number): number => (k - half) * SLOPE_STEP;
  const scores = real.map((part, k) => (part ** 2 + imaginary[k] ** 2) / used - 0.5 * (slopeAt(k) / slopeSd) ** 2);
  const least = scores.reduce((a, b) => Math.max(a, b)) / 2;
  return Array.from(scores.keys())
    .filter((k) => scores[k] >= least && !(scores[k - 1] >= scores[k] || scores[k + 1] > scores[k]))
    .sort((a, b) => scores[b] - scores[a])
    .slice(0, count)
    .map((k) => ({ intercept: Math.atan2(imaginary[k], real[k]), slope: slopeAt(k) }));
}
