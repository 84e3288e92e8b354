import fc from 'fast-check';
import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { Basis } from '../src/latent/basis';
import { Regression } from '../src/latent/regression';
import { Sums } from '../src/latent/sums';
import {
  cholesky,
  choleskyHermitian,
  inverseDiagonal,
  logDeterminant,
  Random,
  solveConjugate,
  solveLower,
  solveUpper,
  zeros,
} from '../src/numerics';
import { FLAT } from '../src/priors';
import { denseFit } from './support/dense';

const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });

class NoNoise extends Random {
  override normal() {
    return 0;
  }
}

test('the bumps give the squared-exponential kernel to 1e-4', () => {
  fc.assert(
    fc.property(between(0.004, 2), between(0, 1), between(0, 3), (lengthscale, from, apart) => {
      const inputs = Float64Array.of(from, Math.min(1, from + apart * lengthscale));
      const basis = new Basis(inputs, lengthscale);
      const heights = new Float64Array(2);
      let covariance = 0;
      for (let k = 0; k < basis.size; k++) {
        basis.evaluate(0, 0, new Float64Array(basis.size).fill(1, k, k + 1), heights);
        covariance += heights[0] * heights[1];
      }
      expect(Math.abs(covariance - Math.exp(-0.5 * ((inputs[1] - from) / lengthscale) ** 2))).toBeLessThan(1e-4);
    }),
  );
});

test('the banded regression agrees with a dense one in ml-matrix', () => {
  const shapes = fc.record({ lengthscale: between(0.02, 0.7), amplitude: between(0.01, 2) });
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 60 }), shapes, fc.nat(), (count, shape, seed) => {
      const random = new Random(seed);
      const inputs = new Float64Array(count).map(() => random.uniform()).sort();
      const precisions = inputs.map(() => 1 + 20 * random.uniform());
      const values = inputs.map((x, j) => 9 * x + random.normal() / Math.sqrt(precisions[j]));
      const slopePrior = { mean: 4, sd: 6 };
      const dense = denseFit({ inputs, precisions, values, slopePrior, ...shape });

      const basis = new Basis(inputs, shape.lengthscale);
      const regression = new Regression(new Sums(count));
      regression.sums.load(basis, precisions, values);
      expect(regression.factor(shape.amplitude)).toBe(true);
      const line = { intercept: 0, slope: 0 };
      const [weights, curve] = [new Float64Array(basis.size), new Float64Array(count)];
      regression.drawLine(FLAT, slopePrior, line, new NoNoise(1));
      regression.drawWeights(line, weights, new NoNoise(1));
      basis.evaluate(line.intercept, line.slope, weights, curve);

      expect(regression.logEvidence(slopePrior)).toBeCloseTo(dense.logEvidence, 1);
      expect(line.slope).toBeCloseTo(dense.slopeMean, 1);
      for (const [j, mean] of dense.curveMeans.entries()) expect(curve[j]).toBeCloseTo(mean, 2);
    }),
  );
});

test('the blocked Cholesky factor and its solves agree with ml-matrix at every size', () => {
  const random = new Random(1);
  for (let n = 1; n <= 23; n++) {
    const root = Matrix.rand(n, n, { random: () => random.normal() });
    const matrix = root.mmul(root.transpose()).add(Matrix.eye(n));
    const oracle = new CholeskyDecomposition(matrix);
    const factor = Float64Array.from(matrix.to1DArray());
    const vector = Float64Array.from(root.getRow(0));
    expect(cholesky(factor, n)).toBe(true);
    solveLower(factor, n, vector);
    solveUpper(factor, n, vector);
    const solution = oracle.solve(Matrix.columnVector(root.getRow(0))).to1DArray();
    for (const [i, value] of solution.entries()) expect(vector[i]).toBeCloseTo(value, 10);
    const logRoots = oracle.lowerTriangularMatrix.diag().reduce((sum, value) => sum + Math.log(value), 0);
    expect(logDeterminant(factor, n)).toBeCloseTo(2 * logRoots, 10);
  }
  expect(cholesky(Float64Array.of(1, 2, 2, 1), 2)).toBe(false);
});

function randomMatrix(n: number, random: Random): Matrix {
  return Matrix.rand(n, n, { random: () => random.normal() });
}

test("the inverse's diagonal agrees with ml-matrix", () => {
  for (let n = 1; n <= 12; n++) {
    const root = randomMatrix(n, new Random(n));
    const matrix = root.mmul(root.transpose()).add(Matrix.eye(n));
    const factor = Float64Array.from(matrix.to1DArray());
    cholesky(factor, n);
    const expected = inverse(matrix).diag();
    expect(inverseDiagonal(factor, n)).toEqual(expected.map((value) => expect.closeTo(value, 10)));
  }
});

test('the complex factor whitens as the real matrix of twice the size does', () => {
  for (let n = 1; n <= 9; n++) {
    const random = new Random(n);
    const [a, b] = [randomMatrix(n, random), randomMatrix(n, random)];
    const real = a.mmul(a.transpose()).add(b.mmul(b.transpose())).add(Matrix.eye(n));
    const imaginary = b.mmul(a.transpose()).sub(a.mmul(b.transpose()));
    const factor = Float64Array.from(real.to2DArray().flatMap((row, i) => [...row, ...imaginary.getRow(i)]));
    expect(choleskyHermitian(factor, n)).toBe(true);

    const conjugate = new Matrix(2 * n, 2 * n).setSubMatrix(real, 0, 0).setSubMatrix(real, n, n);
    conjugate.setSubMatrix(imaginary, 0, n).setSubMatrix(imaginary.transpose(), n, 0);
    const vector = Matrix.rand(2 * n, 1, { random: () => random.normal() });
    const whitened = Float64Array.from(vector.to1DArray());
    solveConjugate(factor, n, whitened);
    const squares = whitened.reduce((total, value) => total + value * value, 0);
    expect(squares).toBeCloseTo(vector.transpose().mmul(inverse(conjugate)).mmul(vector).get(0, 0), 9);
  }
  expect(choleskyHermitian(Float64Array.of(1, 0, 0, -2, 0, 1, 2, 0), 2)).toBe(false);
});

test('vectors that share a buffer start at zero, and never overlap', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(1500), { maxLength: 40 }), (lengths) => {
      const vectors = lengths.map((length, i) => {
        const vector = zeros(length);
        expect(vector.every((value) => value === 0)).toBe(true);
        return vector.fill(i + 1);
      });
      expect(vectors.map(({ length }) => length)).toEqual(lengths);
      expect(vectors.every((vector, i) => vector.every((value) => value === i + 1))).toBe(true);
    }),
  );
});
