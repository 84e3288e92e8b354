/** The standard normal's 97.5% point. */
export const Z95 = 1.959964;

export function sum(values: readonly number[]): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

const fewSorted = new Float64Array(16);

/** Most lists are a channel's few reads, and making an array for each would cost more than sorting it. */
function sorted(values: readonly number[]): Float64Array {
  if (values.length > fewSorted.length) return new Float64Array(values).sort();
  for (let i = 0; i < values.length; i++) {
    let at = i;
    for (; at > 0 && fewSorted[at - 1] > values[i]; at--) fewSorted[at] = fewSorted[at - 1];
    fewSorted[at] = values[i];
  }
  return fewSorted;
}

export function median(values: readonly number[]): number {
  if (values.length === 0) return Number.NaN;
  const rising = sorted(values);
  return (rising[(values.length - 1) >> 1] + rising[values.length >> 1]) / 2;
}

/** The standard deviation of values centred on zero, by their median size, so that outliers do not count. */
export function robustSd(values: readonly number[]): number {
  return 1.4826 * median(values.map(Math.abs));
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

export function logSumExp(values: readonly number[]): number {
  const top = Math.max(...values);
  return Number.isFinite(top) ? top + Math.log(sum(values.map((value) => Math.exp(value - top)))) : top;
}

/** Log weights to shares that sum to 1. */
export function shares(logWeights: readonly number[]): number[] {
  const total = logSumExp(logWeights);
  return logWeights.map((value) => Math.exp(value - total));
}

export function normalDensity(value: number, variance: number): number {
  return Math.exp((-0.5 * value * value) / variance) / Math.sqrt(2 * Math.PI * variance);
}

export function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** The first of the items with the highest score. */
export function best<T>(items: readonly T[], score: (item: T) => number): T {
  const scores = items.map(score);
  return items[scores.reduce((top, value, i) => (value > scores[top] ? i : top), 0)];
}

/** Groups in order of first appearance. */
export function groupBy<T>(items: readonly T[], key: (item: T) => string | number): T[][] {
  const groups = new Map<string | number, T[]>();
  for (const item of items) {
    const name = key(item);
    const group = groups.get(name);
    if (group) group.push(item);
    else groups.set(name, [item]);
  }
  return [...groups.values()];
}

/** At most `count` of the items, evenly spread, with the first and the last. */
export function spread<T>(items: readonly T[], count: number): T[] {
  if (items.length <= count) return [...items];
  return Array.from({ length: count }, (_, i) => items[Math.round((i * (items.length - 1)) / (count - 1))]);
}

export function round(value: number, decimals: number): number {
  // Adding zero turns −0 into 0.
  return Number(value.toFixed(decimals)) + 0;
}
