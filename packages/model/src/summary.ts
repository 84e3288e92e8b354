import { effectiveSampleSize, rhat } from './diagnostics';
import { intervalOf, meanOf, pooled, varianceOf } from './numerics/moments';

export const POOR_RHAT = 1.05;
const POOR_ESS = 50;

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

export function mixingWarnings(worstRhat: number, leastEss: number): string[] {
  if (worstRhat > POOR_RHAT) {
    const figure = `R-hat is ${worstRhat.toFixed(2)}, over ${POOR_RHAT}`;
    return [`The chains disagree (${figure}), so the fit is unreliable. Run more iterations, or fill gaps in x.`];
  }
  if (leastEss >= POOR_ESS) return [];
  return [`A slope rests on only ${Math.round(leastEss)} effective draws. Run more iterations.`];
}
