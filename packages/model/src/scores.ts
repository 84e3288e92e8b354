import { centred } from './numerics/angles';

/** The root mean square of the differences, each taken the short way round. */
export function circularRmse(truth: ArrayLike<number>, predicted: ArrayLike<number>): number {
  checkLengths(truth, [predicted]);
  let squares = 0;
  for (let i = 0; i < truth.length; i++) squares += centred(predicted[i] - truth[i]) ** 2;
  return Math.sqrt(squares / truth.length);
}

/**
 * The mean continuous ranked probability score, by its quantile decomposition (Laio and Tamea 2007),
 * with each draw on the turn nearest the truth. `draws` is as `sample` gives it. Lower is better.
 */
export function circularCrps(truth: ArrayLike<number>, draws: ArrayLike<number>[]): number {
  checkLengths(truth, draws);
  const errors = new Float64Array(draws.length);
  let sum = 0;
  for (let i = 0; i < truth.length; i++) {
    for (let n = 0; n < draws.length; n++) errors[n] = centred(draws[n][i] - truth[i]);
    errors.sort();
    for (let rank = 0; rank < errors.length; rank++) {
      sum += ((errors[rank] > 0 ? 1 : 0) - (rank + 0.5) / errors.length) * errors[rank];
    }
  }
  return (2 * sum) / (truth.length * draws.length);
}

function checkLengths(truth: ArrayLike<number>, series: ArrayLike<number>[]): void {
  if (truth.length > 0 && series.length > 0 && series.every(({ length }) => length === truth.length)) return;
  throw new RangeError('A score needs at least one true angle, and one prediction for each.');
}
