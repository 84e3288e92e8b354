/** The collapsed update written plainly with ml-matrix and the exact kernel: the oracle for the banded one. */
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import type { Normal } from '../../src/priors';

export interface Case {
  inputs: Float64Array;
  precisions: Float64Array;
  values: Float64Array;
  lengthscale: number;
  amplitude: number;
  slopePrior: Normal;
}

/** Stands in for a flat prior. */
const INTERCEPT_SD = 1e3;

/** Its log evidence leaves out the same constants as `Regression`'s. */
export function denseFit({ inputs, precisions, values, lengthscale, amplitude, slopePrior }: Case): {
  logEvidence: number;
  slopeMean: number;
  curveMeans: number[];
} {
  const x = Array.from(inputs);
  const covariance = (a: number, b: number): number =>
    INTERCEPT_SD ** 2 + slopePrior.sd ** 2 * (a * b) + amplitude ** 2 * Math.exp(-0.5 * ((a - b) / lengthscale) ** 2);
  const total = new Matrix(x.map((a, i) => x.map((b, j) => covariance(a, b) + (i === j ? 1 / precisions[i] : 0))));
  const factor = new CholeskyDecomposition(total);
  const centred = Matrix.columnVector(x.map((input, i) => values[i] - slopePrior.mean * input));
  const solved = factor.solve(centred);
  const logRoots = factor.lowerTriangularMatrix
    .diag()
    .reduce((sum, root, i) => sum + Math.log(root * Math.sqrt(precisions[i])), 0);
  return {
    logEvidence: -0.5 * centred.dot(solved) - logRoots + Math.log(INTERCEPT_SD * slopePrior.sd),
    slopeMean: slopePrior.mean + slopePrior.sd ** 2 * Matrix.columnVector(x).dot(solved),
    curveMeans: x.map((_, i) => values[i] - solved.get(i, 0) / precisions[i]),
  };
}
