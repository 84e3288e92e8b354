import type { Random } from '../numerics/random';
import type { Parameters, Sampler } from '../sampler';
import type { Chain } from '../steps/chain';
import { collapseCurve, drawCurve, moveAmplitude, moveLengthscale } from '../steps/curve';
import { moveNoise, weighObservations } from '../steps/noise';
import { drawOffsets } from '../steps/offsets';
import type { Step } from '../steps/step';

/** A method that integrates the curve out while its other parameters move. */
export interface CollapsedMethod {
  /** Returns a chain whose observations have been weighed. */
  start(random: Random): Chain;
  /** They leave the curve integrated out. */
  moves: Step<Chain>[];
}

/** They follow a method's moves. A hierarchical model updates the slope's prior in between. */
export const DRAWS: Step<Chain>[] = [drawCurve, drawOffsets];

/** The moves that every collapsed method makes, with wrap numbers within ±maxTurns. */
export function sharedMoves(maxTurns: number): Step<Chain>[] {
  function updateObservations(chain: Chain, random: Random): void {
    // Many replicates pin the noise down and cost the most, so they are visited less often.
    const share = (2 * chain.curve.length) / chain.unwrapped.length;
    if (share < 1 && random.uniform() > Math.max(0.25, share)) return;
    moveNoise(chain, random);
    weighObservations(chain, maxTurns, random);
  }
  return [updateObservations, collapseCurve, moveLengthscale, moveAmplitude];
}

export function collapsedSampler({ start, moves }: CollapsedMethod): Sampler<Chain> {
  return {
    start,
    steps: [...moves, ...DRAWS],
    parameters,
    curve: (chain) => ({
      parameters: parameters(chain),
      weights: chain.weights.slice(0, chain.problem.ladder.basis(chain.rung).size),
    }),
  };
}

function parameters({ intercept, slope, amplitude, noise, dof, nugget, rung, problem }: Chain): Parameters {
  return { intercept, slope, lengthscale: problem.ladder.basis(rung).lengthscale, amplitude, noise, dof, nugget };
}
