import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import type { Simulated } from './simulate';

/** As shares of the range of x. */
const LENGTHSCALES = [0.1, 0.2, 0.35, 0.6, 1];
/** Noise variance over signal variance. */
const RATIOS = Array.from({ length: 24 }, (_, i) => 100 / 2 ** i);

/**
 * The yardstick: a dense GP with a linear mean that is handed the true unwrapping, with hyperparameters
 * by restricted maximum likelihood. It shares no code with the model. Returns its mean at testX.
 */
export function oraclePrediction({ x, unwrapped, testX }: Simulated): number[] {
  const span = Math.max(...x) - Math.min(...x);
  const line = (inputs: number[]): Matrix => new Matrix(inputs.map((input) => [1, input]));
  const fits = LENGTHSCALES.flatMap((share) => {
    const kernel = (inputs: number[]): Matrix =>
      new Matrix(inputs.map((a) => x.map((b) => Math.exp(-0.5 * ((a - b) / (share * span)) ** 2))));
    const { eigenvectorMatrix: vectors, realEigenvalues: values } = new EigenvalueDecomposition(kernel(x));
    const design = vectors.transpose().mmul(line(x));
    const target = vectors.transpose().mmul(Matrix.columnVector(unwrapped));
    return RATIOS.map((ratio) => {
      const precisions = values.map((value) => 1 / (value + ratio));
      const weighted = design.clone().mulColumnVector(precisions).transpose();
      const gram = weighted.mmul(design);
      const coefficients = solve(gram, weighted.mmul(target));
      const residuals = Matrix.sub(target, design.mmul(coefficients));
      const weights = residuals.clone().mulColumnVector(precisions);
      const logDeterminants =
        Math.log(gram.get(0, 0) * gram.get(1, 1) - gram.get(0, 1) ** 2) -
        precisions.reduce((sum, p) => sum + Math.log(p), 0);
      return {
        deviance: (x.length - 2) * Math.log(residuals.dot(weights)) + logDeterminants,
        predict: () =>
          line(testX)
            .mmul(coefficients)
            .add(kernel(testX).mmul(vectors.mmul(weights)))
            .to1DArray(),
      };
    });
  });
  return fits.reduce((best, fit) => (fit.deviance < best.deviance ? fit : best)).predict();
}
