/**
 * Algorithm 1. The prior on W is a Poisson process of rate 1 on [0, 1], whose density is the same
 * for every ordered set. So a shift needs only the likelihood ratio, and growing from m locations
 * gains the chance of the reverse shrink, 1/(m + 1), over the density of the proposal, 1.
 */
import { TURN } from '../../numerics/angles';
import type { Random } from '../../numerics/random';
import type { PaperState } from './state';

const RESET_SWEEP = 1000;

export function shiftWraps(state: PaperState, random: Random): void {
  for (let i = 0; i < state.wrapLocations.length; i++) {
    const low = state.wrapLocations[i - 1] ?? 0;
    const high = state.wrapLocations[i + 1] ?? 1;
    tryLocations(state, state.wrapLocations.with(i, low + (high - low) * random.uniform()), 1, random);
  }
}

/** One of the two at random: a grow followed by a shrink, as printed, does not keep the posterior. */
export function growOrShrink(state: PaperState, random: Random): void {
  const { wrapLocations } = state;
  const count = wrapLocations.length;
  if (random.uniform() < 0.5) {
    const grown = [...wrapLocations, random.uniform()].sort((a, b) => a - b);
    tryLocations(state, grown, 1 / (count + 1), random);
  } else if (count > 0) {
    tryLocations(state, wrapLocations.toSpliced(random.below(count), 1), count, random);
  }
}

/** The appendix's reset of k_min, once in the warm-up. */
export function resetLowestWrap(state: PaperState, warmUp: number): void {
  if (++state.sweeps !== Math.min(RESET_SWEEP, Math.ceil(warmUp / 5))) return;
  state.lowestWrap = Math.floor(state.latent.reduce((a, b) => Math.min(a, b)) / TURN);
}

function tryLocations(state: PaperState, locations: number[], proposalRatio: number, random: Random): void {
  const gain = state.logLikelihood(state.latent, locations) - state.logLikelihood(state.latent, state.wrapLocations);
  if (random.accepts(gain + Math.log(proposalRatio))) state.wrapLocations = locations;
}
