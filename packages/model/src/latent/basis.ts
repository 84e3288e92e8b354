/**
 * A squared-exponential process is white noise blurred by a Gaussian bump (Higdon 2002). With bumps
 * two thirds of a lengthscale apart and independent normal weights, the covariance is within 1e-4 of
 * exp(−Δ²/2ℓ²). The number of bumps does not depend on the data, and each input meets at most 17.
 */
const SPACING = 2 / 3;
/** A bump falls as exp(−DECAY · steps²). */
export const DECAY = SPACING ** 2;
const HEIGHT = Math.sqrt(SPACING / Math.sqrt(Math.PI / 2));
/** Steps beyond which a bump is lost in rounding. */
export const REACH = 8.5;
/** Bumps beyond each end of [0, 1]. */
const MARGIN = 3;

export function bump(steps: number): number {
  return HEIGHT * Math.exp(-DECAY * steps * steps);
}

export function bumpCount(lengthscale: number): number {
  return Math.ceil(1 / (SPACING * lengthscale)) + 1 + 2 * MARGIN;
}

/** Where the input lies among the bumps, which stand at 0, 1, 2 and so on. */
export function bumpPosition(lengthscale: number, input: number): number {
  return (input - 0.5) / (SPACING * lengthscale) + (bumpCount(lengthscale) - 1) / 2;
}

/** The bumps of one lengthscale, tabulated at ascending inputs. */
export class Basis {
  readonly size: number;
  /** Bump k reaches the inputs from firsts[k] on, and fills the tables from offsets[k] up to offsets[k + 1]. */
  readonly firsts: Int32Array;
  readonly offsets: Int32Array;
  readonly heights: Float64Array;
  /** The bump's height times the next bump's. */
  readonly overlaps: Float64Array;

  constructor(
    readonly inputs: Float64Array,
    readonly lengthscale: number,
  ) {
    const positions = inputs.map((input) => bumpPosition(lengthscale, input));
    this.size = bumpCount(lengthscale);
    this.firsts = new Int32Array(this.size);
    this.offsets = new Int32Array(this.size + 1);
    for (let k = 0, first = 0, end = 0; k < this.size; k++) {
      while (first < positions.length && positions[first] <= k - REACH) first++;
      while (end < positions.length && positions[end] < k + REACH) end++;
      this.firsts[k] = first;
      this.offsets[k + 1] = this.offsets[k] + end - first;
    }
    this.heights = new Float64Array(this.offsets[this.size]);
    this.overlaps = new Float64Array(this.heights.length);
    this.tabulate(positions);
  }

  private tabulate(positions: Float64Array): void {
    // Each bump's heights are found with the bump before it, for their overlap.
    const ahead = new Float64Array(positions.length);
    for (let k = 0; k < this.size; k++) {
      for (let cell = this.offsets[k], j = this.firsts[k]; cell < this.offsets[k + 1]; cell++, j++) {
        this.heights[cell] = ahead[j] || bump(positions[j] - k);
        ahead[j] = bump(positions[j] - k - 1);
        this.overlaps[cell] = this.heights[cell] * ahead[j];
      }
    }
  }

  /** Writes the line plus the weighted bumps, at each input. */
  evaluate(intercept: number, slope: number, weights: Float64Array, curve: Float64Array): void {
    const { inputs, firsts, offsets, heights } = this;
    for (let j = 0; j < inputs.length; j++) curve[j] = intercept + slope * inputs[j];
    for (let k = 0; k < this.size; k++) {
      const weight = weights[k];
      const end = offsets[k + 1];
      for (let cell = offsets[k], j = firsts[k]; cell < end; cell++, j++) curve[j] += weight * heights[cell];
    }
  }
}
