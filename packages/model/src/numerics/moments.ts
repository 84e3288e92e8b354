export function meanOf(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}

/** The sample variance, with n − 1 below. */
export function varianceOf(values: Float64Array): number {
  const mean = meanOf(values);
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += (values[i] - mean) ** 2;
  return sum / (values.length - 1);
}

/** The central 95% of the values. */
export function intervalOf(values: Float64Array): [number, number] {
  const sorted = values.toSorted();
  const tail = Math.floor(0.025 * sorted.length);
  return [sorted[tail], sorted[sorted.length - 1 - tail]];
}

export function pooled(chains: Float64Array[]): Float64Array {
  const all = new Float64Array(chains.reduce((count, chain) => count + chain.length, 0));
  let filled = 0;
  for (const chain of chains) {
    all.set(chain, filled);
    filled += chain.length;
  }
  return all;
}
