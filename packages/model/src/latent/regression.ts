import type { Random } from '../numerics/random';
import type { Normal } from '../priors';
import { type Basis, DECAY } from './basis';

/** Bumps further apart than this do not overlap, so their precision matrix is banded. */
const BAND = 12;
/**
 * The product of two bumps is a bump halfway between them, scaled by this function of their distance.
 * So the main diagonal and the next give the whole band.
 */
const FALL = Float64Array.from({ length: BAND + 1 }, (_, apart) => Math.exp((-DECAY * (apart ** 2 - (apart % 2))) / 2));

/** Diagonals are dropped once they are this small beside the prior's precision. */
const TOLERANCE = 1e-5;

/** Inner products among the constant (1), the input (x) and the values (u). */
class Products {
  oneOne = 0;
  oneX = 0;
  xX = 0;
  oneU = 0;
  xU = 0;
  uU = 0;
}

export interface Line {
  intercept: number;
  slope: number;
}

/**
 * Gaussian regression of values on a line plus bumps, in time linear in both inputs and bumps.
 * Call `load`, then `factor` for each amplitude to try; the other methods read the last factor.
 */
export class Regression {
  private size = 0;
  private bandwidth = BAND;
  private largestDiagonal = 0;
  /** Σ precision · bump k · bump k at 2k, and Σ precision · bump k · bump (k + 1) at 2k + 1. */
  private diagonals = new Float64Array(0);
  /** For each bump, its product with 1, x and u; and the same after forward substitution. */
  private sides = new Float64Array(0);
  private solved = new Float64Array(0);
  /** The Cholesky factor: entry (k, l) is at (k + 1) · BAND + l, and the diagonal is stored inverted. */
  private band = new Float64Array(0);
  private readonly weightedX: Float64Array;
  private readonly weightedU: Float64Array;
  /** The values are taken relative to this line, so that a steep trend costs no digits. */
  private readonly pivot: Line = { intercept: 0, slope: 0 };
  private readonly plain = new Products();
  /** Under the covariance that integrates the bumps out. */
  private readonly marginal = new Products();
  /** Of that covariance, relative to the noise's alone. */
  logDeterminant = 0;

  constructor(inputCount: number) {
    this.weightedX = new Float64Array(inputCount);
    this.weightedU = new Float64Array(inputCount);
  }

  load(basis: Basis, precisions: Float64Array, values: Float64Array): void {
    this.reserve(basis.size);
    this.weigh(basis.inputs, precisions, values);
    const { weightedX, weightedU, diagonals, sides } = this;
    const { firsts, offsets, heights, overlaps } = basis;
    this.largestDiagonal = 0;
    for (let k = 0; k < basis.size; k++) {
      let own = 0;
      let next = 0;
      let one = 0;
      let x = 0;
      let u = 0;
      const end = offsets[k + 1];
      for (let cell = offsets[k], j = firsts[k]; cell < end; cell++, j++) {
        const height = heights[cell];
        const weighted = precisions[j] * height;
        own += weighted * height;
        next += precisions[j] * overlaps[cell];
        one += weighted;
        x += weightedX[j] * height;
        u += weightedU[j] * height;
      }
      if (own > this.largestDiagonal) this.largestDiagonal = own;
      diagonals[2 * k] = own;
      diagonals[2 * k + 1] = next;
      sides[3 * k] = one;
      sides[3 * k + 1] = x;
      sides[3 * k + 2] = u;
    }
  }

  /** Returns false if rounding has swamped the prior, as it can with a huge amplitude and tiny noise. */
  factor(amplitude: number): boolean {
    const { band, diagonals, sides, solved, size } = this;
    const prior = 1 / (amplitude * amplitude);
    let bandwidth = BAND;
    while (bandwidth > 1 && FALL[bandwidth] * this.largestDiagonal < TOLERANCE * prior) bandwidth--;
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
    const a = intercept - this.pivot.intercept;
    const b = slope - this.pivot.slope;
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
    return xU - (oneX * oneU) / oneOne - this.slopePrecision() * (slope - this.pivot.slope);
  }

  /**
   * The log density of the values with line and bumps integrated out, under a flat prior on the intercept.
   * It leaves out ½ Σ log(precision / 2π) and other terms that no choice of basis, amplitude or values affects.
   */
  logEvidence(slopePrior: Normal): number {
    const { oneOne, oneX, oneU, xU, uU } = this.marginal;
    const priorPrecision = 1 / (slopePrior.sd * slopePrior.sd);
    const priorMean = slopePrior.mean - this.pivot.slope;
    const precision = this.slopePrecision() + priorPrecision;
    const pull = xU - (oneX * oneU) / oneOne + priorPrecision * priorMean;
    const misfit = uU - (oneU * oneU) / oneOne + priorPrecision * priorMean * priorMean - (pull * pull) / precision;
    return -0.5 * (misfit + this.logDeterminant + Math.log(oneOne * precision));
  }

  /** Draws the line into `line`, with the bumps integrated out. */
  drawLine(interceptPrior: Normal, slopePrior: Normal, line: Line, random: Random): void {
    const { marginal, pivot } = this;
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
    const { band, bandwidth, solved, size } = this;
    const a = line.intercept - this.pivot.intercept;
    const b = line.slope - this.pivot.slope;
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

  private reserve(size: number): void {
    this.size = size;
    if (this.diagonals.length >= 2 * size) return;
    this.diagonals = new Float64Array(2 * size);
    this.sides = new Float64Array(3 * size);
    this.solved = new Float64Array(3 * size);
    this.band = new Float64Array((BAND + 1) * size);
  }

  private weigh(inputs: Float64Array, precisions: Float64Array, values: Float64Array): void {
    const { weightedX, weightedU, pivot, plain } = this;
    const last = inputs.length - 1;
    const slope = (values[last] - values[0]) / Math.max(0.1, inputs[last] - inputs[0]);
    const intercept = values[0] - slope * inputs[0];
    pivot.slope = slope;
    pivot.intercept = intercept;
    plain.oneOne = plain.oneX = plain.xX = plain.oneU = plain.xU = plain.uU = 0;
    for (let j = 0; j <= last; j++) {
      const x = inputs[j];
      const u = values[j] - intercept - slope * x;
      const byX = precisions[j] * x;
      const byU = precisions[j] * u;
      weightedX[j] = byX;
      weightedU[j] = byU;
      plain.oneOne += precisions[j];
      plain.oneX += byX;
      plain.xX += byX * x;
      plain.oneU += byU;
      plain.xU += byU * x;
      plain.uU += byU * u;
    }
  }

  /** The Schur complement of the bumps' block. */
  private integrateBumps(): boolean {
    const { marginal, solved } = this;
    let { oneOne, oneX, xX, oneU, xU, uU } = this.plain;
    for (let k = 0; k < this.size; k++) {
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
    return oneOne > 1e-13 * this.plain.oneOne;
  }
}
