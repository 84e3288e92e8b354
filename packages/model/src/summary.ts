import { effectiveSampleSize, rhat } from './diagnostics';
import { intervalOf, meanOf, pooled, varianceOf } from './numerics/moments';

/** What the draws say about one quantity. */
export interface Summary {
  mean: number;
  sd: number;
  /** Holds 95% of the draws. */
  interval: [number, number];
  /** How many independent draws they are worth. */
  ess: number;
  /** Near 1 when the chains agree; over 1.05 is poor. */
  rhat: number;
}

/** Summarises the draws times a factor, which converts them to the data's units. */
export function summarise(chains: Float64Array[], factor: number): Summary {
  const all = pooled(chains);
  return {
    mean: factor * meanOf(all),
    sd: Math.abs(factor) * Math.sqrt(varianceOf(all)),
    interval: intervalOf(all.map((value) => factor * value)),
    ess: effectiveSampleSize(chains),
    rhat: rhat(chains),
  };
}
