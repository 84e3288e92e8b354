import type { Random } from '../numerics/random';
import { type LogNormal, logPrior } from '../priors';

/** One update of a chain's state, made in place so that the loop need not allocate. */
export type Step<State> = (state: State, random: Random) => void;

export function sweep<State>(steps: Step<State>[], state: State, random: Random): void {
  for (let i = 0; i < steps.length; i++) steps[i](state, random);
}

/**
 * A Metropolis update of a positive value, by a normal step in its logarithm. Returns the value kept.
 * The target is the density of the logarithm.
 */
export function walkOn(value: number, stepSize: number, logTarget: (value: number) => number, random: Random): number {
  const proposal = value * Math.exp(stepSize * random.normal());
  return random.accepts(logTarget(proposal) - logTarget(value)) ? proposal : value;
}

/** The same, for a value with a log-normal prior. */
export function walk(
  value: number,
  stepSize: number,
  prior: LogNormal,
  logLikelihood: (value: number) => number,
  random: Random,
): number {
  return walkOn(value, stepSize, (tried) => logPrior(prior, tried) + logLikelihood(tried), random);
}
