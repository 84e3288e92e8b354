/** Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021), "Rank-normalization, folding, and localization". */
import { probit } from 'simple-statistics';
import { meanOf, pooled, varianceOf } from './numerics/moments';

/** One quantity's draws, in chains of equal length. */
type Chains = ArrayLike<number>[];

/** Rank-normalised split R-hat: the worse of the draws' and of their distances from the median. */
export function rhat(chains: Chains): number {
  const halves = split(chains);
  const sorted = pooled(halves).sort();
  const median = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  const folded = halves.map((half) => half.map((value) => Math.abs(value - median)));
  return Math.max(plainRhat(normalScores(halves)), plainRhat(normalScores(folded)));
}

/** The bulk effective sample size, with Geyer's initial monotone sequence. */
export function effectiveSampleSize(chains: Chains): number {
  const halves = normalScores(split(chains));
  const { within, overall } = variances(halves);
  const length = halves[0].length;
  const total = halves.length * length;
  if (overall === 0) return total;
  const deviations = halves.map((half) => {
    const mean = meanOf(half);
    return half.map((value) => value - mean);
  });
  const correlation = (lag: number): number =>
    lag === 0 ? 1 : 1 - (within - autocovariance(deviations, lag)) / overall;
  let time = -1;
  for (let lag = 0, pair = Number.POSITIVE_INFINITY; lag + 1 < length; lag += 2) {
    pair = Math.min(pair, correlation(lag) + correlation(lag + 1));
    if (pair <= 0) break;
    time += 2 * pair;
  }
  return total / Math.max(time, 1 / Math.log10(total));
}

function split(chains: Chains): Float64Array[] {
  const length = chains[0]?.length ?? 0;
  if (length < 4 || chains.some((chain) => chain.length !== length)) {
    throw new RangeError('Diagnostics need chains of equal length, with at least 4 draws each.');
  }
  const half = length >> 1;
  return chains.map((chain) => Float64Array.from(chain)).flatMap((all) => [all.subarray(0, half), all.subarray(-half)]);
}

/** Replaces each draw by the normal quantile of its rank. Ties share their mean rank. */
function normalScores(chains: Float64Array[]): Float64Array[] {
  const sorted = pooled(chains).sort();
  return chains.map((chain) =>
    chain.map((value) => {
      const first = countBelow(sorted, value, false);
      const end = sorted[first + 1] === value ? countBelow(sorted, value, true) : first + 1;
      return probit(((first + end + 1) / 2 - 3 / 8) / (sorted.length + 1 / 4));
    }),
  );
}

function countBelow(sorted: Float64Array, value: number, orEqual: boolean): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value || (orEqual && sorted[middle] === value)) low = middle + 1;
    else high = middle;
  }
  return low;
}

function variances(chains: Float64Array[]): { within: number; overall: number } {
  const within = meanOf(Float64Array.from(chains, varianceOf));
  return { within, overall: within * (1 - 1 / chains[0].length) + varianceOf(Float64Array.from(chains, meanOf)) };
}

function plainRhat(chains: Float64Array[]): number {
  const { within, overall } = variances(chains);
  return overall === 0 ? 1 : Math.sqrt(overall / within);
}

function autocovariance(deviations: Float64Array[], lag: number): number {
  let sum = 0;
  for (const chain of deviations) {
    for (let i = lag; i < chain.length; i++) sum += chain[i] * chain[i - lag];
  }
  return sum / (deviations.length * deviations[0].length);
}
