/** The paper's simulated data sets. */

import { Random, wrap } from '@tagrange/model/numerics';
import { CholeskyDecomposition, Matrix } from 'ml-matrix';

export interface Simulated {
  x: number[];
  /** Before wrapping, noise included. */
  unwrapped: number[];
  y: number[];
  testX: number[];
  /** The noise-free function at testX. */
  truth: number[];
}

const TEST_POINTS = 500;
const LOG_RANGE = 2.5;
const GAP_STRATA = [
  [0, 0.15],
  [0.25, 0.8],
  [0.9, 1],
];

/** A Latin hypercube in one dimension: one point in each of `count` equal cells. */
function latinHypercube(count: number, from: number, to: number, random: Random): number[] {
  return Array.from({ length: count }, (_, i) => from + ((to - from) * (i + random.uniform())) / count);
}

/** Section 4: 15 log(1 + x) on [0, 2.5], with Gaussian noise of sd 0.5. */
export function logExample(count: number, hasGaps: boolean, seed: number): Simulated {
  const random = new Random(1000 * count + seed);
  const strata = hasGaps ? GAP_STRATA : [[0, 1]];
  const width = strata.reduce((sum, [from, to]) => sum + to - from, 0);
  const x = strata.flatMap(([from, to]) =>
    latinHypercube(Math.round((count * (to - from)) / width), LOG_RANGE * from, LOG_RANGE * to, random),
  );
  const curve = (input: number): number => 15 * Math.log1p(input);
  const unwrapped = x.map((input) => curve(input) + 0.5 * random.normal());
  const testX = latinHypercube(TEST_POINTS, 0, LOG_RANGE, random);
  return { x, unwrapped, y: unwrapped.map(wrap), testX, truth: testX.map(curve) };
}

/** Section 3: a draw from the model with α = 10, β = 20, θ = 0.01, τ² = 1, σ² = 0.05 and ν = 5. */
export function modelExample(count: number, seed: number): Simulated {
  const random = new Random(seed);
  const x = latinHypercube(count, 0, 1, random);
  const testX = Array.from({ length: 201 }, (_, i) => i / 200);
  const all = [...x, ...testX];
  const kernel = new Matrix(
    all.map((a, i) => all.map((b, j) => Math.exp(-((a - b) ** 2) / 0.01) + (i === j ? 1e-8 : 0))),
  );
  const wiggles = new CholeskyDecomposition(kernel).lowerTriangularMatrix.mmul(
    Matrix.columnVector(all.map(() => random.normal())),
  );
  const latent = all.map((input, i) => 10 + 20 * input + wiggles.get(i, 0));
  const unwrapped = x.map((_, i) => latent[i] + Math.sqrt(0.05) * random.student(5));
  return { x, unwrapped, y: unwrapped.map(wrap), testX, truth: latent.slice(count) };
}
