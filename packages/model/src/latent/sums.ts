import type { Basis } from './basis';

export interface Line {
  intercept: number;
  slope: number;
}

/** Inner products among the constant (1), the input (x) and the values (u). */
export class Products {
  oneOne = 0;
  oneX = 0;
  xX = 0;
  oneU = 0;
  xU = 0;
  uU = 0;
}

/** The precision-weighted sums over the inputs that a regression needs, whatever the amplitude. */
export class Sums {
  /** How many bumps. */
  size = 0;
  /** Σ precision · bump k · bump k at 2k, and Σ precision · bump k · bump (k + 1) at 2k + 1. */
  diagonals = new Float64Array(0);
  largestDiagonal = 0;
  /** For each bump, its product with 1, x and u. */
  sides = new Float64Array(0);
  /** The values are taken relative to this line, so that a steep trend costs no digits. */
  readonly pivot: Line = { intercept: 0, slope: 0 };
  readonly plain = new Products();
  private readonly weightedX: Float64Array;
  private readonly weightedU: Float64Array;

  constructor(inputCount: number) {
    this.weightedX = new Float64Array(inputCount);
    this.weightedU = new Float64Array(inputCount);
  }

  load(basis: Basis, precisions: Float64Array, values: Float64Array): void {
    this.size = basis.size;
    if (this.diagonals.length < 2 * basis.size) {
      this.diagonals = new Float64Array(2 * basis.size);
      this.sides = new Float64Array(3 * basis.size);
    }
    this.weigh(basis.inputs, precisions, values);
    this.sumBumps(basis, precisions);
  }

  private sumBumps(basis: Basis, precisions: Float64Array): void {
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
}
