import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

export const KNOT_COUNT = 16;
const KNOTS = Array.from({ length: KNOT_COUNT }, (_, k) => k / (KNOT_COUNT - 1));
const JITTER = 1e-8;

/**
 * A unit GP on [0, 1] as features times standard normal weights, through its values at fixed knots.
 * The symmetric square root keeps each weight's meaning from one lengthscale to the next.
 */
export class Knots {
  private readonly whitener: Matrix;

  constructor(private readonly lengthscale: number) {
    const { eigenvectorMatrix: vectors, realEigenvalues: values } = new EigenvalueDecomposition(this.kernel(KNOTS));
    const scales = values.map((value) => 1 / Math.sqrt(value + JITTER));
    this.whitener = vectors.clone().mulRowVector(scales).mmul(vectors.transpose());
  }

  /** One row for each level. Beyond the knots, 1 − |row|² is the variance that the features leave out. */
  features(levels: number[]): number[][] {
    return levels.length === 0 ? [] : this.kernel(levels).mmul(this.whitener).to2DArray();
  }

  private kernel(levels: number[]): Matrix {
    const correlation = (apart: number): number => Math.exp(-0.5 * (apart / this.lengthscale) ** 2);
    return new Matrix(levels.map((level) => KNOTS.map((knot) => correlation(level - knot))));
  }
}

export function dot(row: number[], weights: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < KNOT_COUNT; k++) sum += row[k] * weights[k];
  return sum;
}
