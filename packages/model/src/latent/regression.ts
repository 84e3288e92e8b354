import type { Random } from '../numerics/random';
import type { Normal } from '../priors';
import { DECAY } from './basis';
import { type Line, Products, type Sums } from './sums';

/** Bumps further apart than this do not overlap, so their precision matrix is banded. */
const BAND = 12;
/**
 * The product of two bumps is a bump halfway between them, scaled by this function of their distance.
 * So the main diagonal and the next give the whole band.
 */
const FALL = Float64Array.from({ length: BAND + 1 }, (_, apart) => Math.exp((-DECAY * (apart ** 2 - (apart % 2))) / 2));

/** Diagonals are dropped once they are this small beside the prior's precision. */
const TOLERANCE = 1e-5;

/**
 * Gaussian regression of values on a line plus bumps, in time linear in both inputs and bumps.
 * Load the sums, then call `factor` for each amplitude to try; the other methods read the last factor.
 */
export class Regression {
  private bandwidth = BAND;
  /** The Cholesky factor: entry (k, l) is at (k + 1) · BAND + l, and the diagonal is stored inverted. */
  private band = new Float64Array(0);
  /** The sums' sides after forward substitution. */
  private solved = new Float64Array(0);
  /** Under the covariance that integrates the bumps out. */
  private readonly marginal = new Products();
  /** Of that covariance, relative to the noise's alone. */
  logDeterminant = 0;

  constructor(public sums: Sums) {}

  /** Returns false if rounding has swamped the prior, as it can with a huge amplitude and tiny noise. */
  factor(amplitude: number): boolean {
    const { diagonals, sides, size, largestDiagonal } = this.sums;
    if (this.solved.length < 3 * size) {
      this.solved = new Float64Array(3 * size);
      this.band = new Float64Array((BAND + 1) * size);
    }
    const { band, solved } = this;
    const prior = 1 / (amplitude * amplitude);
    let bandwidth = BAND;
    while (bandwidth > 1 && FALL[bandwidth] * largestDiagonal < TOLERANCE * prior) bandwidth--;
    this.bandwidth = bandwidth;
    let determinant = 1;
    this.logDeterminant = 0;
    for (let k = 0; k < size; k++) {
      const row = (k + 1) * BAND;
      const first = k > bandwidth ? k - bandwidth : 0;
      let pivot = diagonals[2 * k] + prior;
      let one = sides[3 * k];
      let x = sides[3 * k + 1];
      let u = sides[3 * k + 2];
      for (let l = first; l < k; l++) {
        const other = (l + 1) * BAND;
        let entry = FALL[k - l] * diagonals[k + l];
        for (let i = first; i < l; i++) entry -= band[row + i] * band[other + i];
        entry *= band[other + l];
        band[row + l] = entry;
        pivot -= entry * entry;
        one -= entry * solved[3 * l];
        x -= entry * solved[3 * l + 1];
        u -= entry * solved[3 * l + 2];
      }
      if (!(pivot > 0.5 * prior)) return false;
      const inverse = 1 / Math.sqrt(pivot);
      band[row + k] = inverse;
      solved[3 * k] = one * inverse;
      solved[3 * k + 1] = x * inverse;
      solved[3 * k + 2] = u * inverse;
      determinant *= pivot / prior;
      if (determinant > 1e200 || k === size - 1) {
        this.logDeterminant += Math.log(determinant);
        determinant = 1;
      }
    }
    return this.integrateBumps();
  }

  /** rᵀΣ⁻¹r for the residuals r about a given line. */
  misfit({ intercept, slope }: Line): number {
    const { oneOne, oneX, xX, oneU, xU, uU } = this.marginal;
    const a = intercept - this.sums.pivot.intercept;
    const b = slope - this.sums.pivot.slope;
    return uU - 2 * (a * oneU + b * xU) + a * a * oneOne + 2 * a * b * oneX + b * b * xX;
  }

  /** How well the values alone determine the slope, under a flat prior on the intercept. */
  slopePrecision(): number {
    const { oneOne, oneX, xX } = this.marginal;
    return Math.max(0, xX - (oneX * oneX) / oneOne);
  }

  /** The derivative of the log likelihood at the given slope, under a flat prior on the intercept. */
  slopeScore(slope: number): number {
    const { oneOne, oneX, oneU, xU } = this.marginal;
    return xU - (oneX * oneU) / oneOne - this.slopePrecision() * (slope - this.sums.pivot.slope);
  }

  /**
   * The log density of the values with line and bumps integrated out, under a flat prior on the intercept.
   * It leaves out ½ Σ log(precision / 2π) and other terms that no choice of basis, amplitude or values affects.
   */
  logEvidence(slopePrior: Normal): number {
    const { oneOne, oneX, oneU, xU, uU } = this.marginal;
    const priorPrecision = 1 / (slopePrior.sd * slopePrior.sd);
    const priorMean = slopePrior.mean - this.sums.pivot.slope;
    const precision = this.slopePrecision() + priorPrecision;
    const pull = xU - (oneX * oneU) / oneOne + priorPrecision * priorMean;
    const misfit = uU - (oneU * oneU) / oneOne + priorPrecision * priorMean * priorMean - (pull * pull) / precision;
    return -0.5 * (misfit + this.logDeterminant + Math.log(oneOne * precision));
  }

  /** Draws the line into `line`, with the bumps integrated out. */
  drawLine(interceptPrior: Normal, slopePrior: Normal, line: Line, random: Random): void {
    const { marginal } = this;
    const { pivot } = this.sums;
    const interceptPrecision = marginal.oneOne + 1 / interceptPrior.sd ** 2;
    const interceptPull = marginal.oneU + (interceptPrior.mean - pivot.intercept) / interceptPrior.sd ** 2;
    const share = marginal.oneX / interceptPrecision;
    const precision = Math.max(0, marginal.xX - share * marginal.oneX) + 1 / slopePrior.sd ** 2;
    const pull = marginal.xU - share * interceptPull + (slopePrior.mean - pivot.slope) / slopePrior.sd ** 2;
    const slope = pull / precision + random.normal() / Math.sqrt(precision);
    const spread = random.normal() / Math.sqrt(interceptPrecision);
    line.intercept = pivot.intercept + interceptPull / interceptPrecision - share * slope + spread;
    line.slope = pivot.slope + slope;
  }

  /** Draws the bumps' weights given the line. */
  drawWeights(line: Line, weights: Float64Array, random: Random): void {
    const { band, bandwidth, solved } = this;
    const { size } = this.sums;
    const a = line.intercept - this.sums.pivot.intercept;
    const b = line.slope - this.sums.pivot.slope;
    for (let k = 0; k < size; k++) {
      weights[k] = solved[3 * k + 2] - a * solved[3 * k] - b * solved[3 * k + 1] + random.normal();
    }
    for (let k = size - 1; k >= 0; k--) {
      const row = (k + 1) * BAND;
      const weight = weights[k] * band[row + k];
      weights[k] = weight;
      for (let l = k > bandwidth ? k - bandwidth : 0; l < k; l++) weights[l] -= band[row + l] * weight;
    }
  }

  /** The Schur complement of the bumps' block. */
  private integrateBumps(): boolean {
    const { marginal, solved } = this;
    let { oneOne, oneX, xX, oneU, xU, uU } = this.sums.plain;
    for (let k = 0; k < this.sums.size; k++) {
      const one = solved[3 * k];
      const x = solved[3 * k + 1];
      const u = solved[3 * k + 2];
      oneOne -= one * one;
      oneX -= one * x;
      xX -= x * x;
      oneU -= one * u;
      xU -= x * u;
      uU -= u * u;
    }
    marginal.oneOne = oneOne;
    marginal.oneX = oneX;
    marginal.xX = xX;
    marginal.oneU = oneU;
    marginal.xU = xU;
    marginal.uU = uU;
    return oneOne > 1e-13 * this.sums.plain.oneOne;
  }
}
