import type { Random } from '../numerics/random';
import { type LogNormal, logPrior } from '../priors';

/** One update of a chain's state, made in place so that the loop need not allocate. */
export type Step<State> = (state: State, random: Random) => void;

export function sweep<State>(steps: Step<State>[], state: State, random: Random): void {
  for (const step of steps) step(state, random);
}

/** A Metropolis update of a positive value, by a normal step in its logarithm. Returns the value kept. */
export function walk(
  value: number,
  stepSize: number,
  prior: LogNormal,
  logLikelihood: (value: number) => number,
  random: Random,
): number {
  const proposal = value * Math.exp(stepSize * random.normal());
  const priorRatio = logPrior(prior, proposal) - logPrior(prior, value);
  if (priorRatio === Number.NEGATIVE_INFINITY) return value;
  return random.accepts(priorRatio + logLikelihood(proposal) - logLikelihood(value)) ? proposal : value;
}
