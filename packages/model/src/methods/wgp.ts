import type { Design } from '../design';
import type { Random } from '../numerics/random';
import { defaultPriors } from '../priors';
import { chainOn, findModes, type Mode } from '../start/modes';
import { type Chain, problemOf } from '../steps/chain';
import { moveWraps } from '../steps/curve';
import { weighObservations } from '../steps/noise';
import type { Step } from '../steps/step';
import { type CollapsedMethod, sharedMoves } from './collapsed';

export const WGP_MOVES: Step<Chain>[] = [...sharedMoves(Number.POSITIVE_INFINITY), moveWraps];

/**
 * The wrapped GP with Student t noise on the circle. Wrap numbers move together with the curve,
 * and chains start from the unwrappings that a search finds.
 */
export function wgp(design: Design, searchRandom: Random): CollapsedMethod {
  const problem = problemOf(design, defaultPriors(design));
  const modes = findModes(problem, searchRandom);
  problem.wraps.rivals = modes;

  function start(random: Random): Chain {
    const mode = pickMode(modes, random);
    const chain = chainOn(problem, mode.curve);
    chain.rung = mode.rung;
    chain.amplitude = mode.amplitude;
    weighObservations(chain, 0, random);
    return chain;
  }
  return { start, moves: WGP_MOVES };
}

/** In proportion to mass, by the Gumbel trick. */
function pickMode(modes: Mode[], random: Random): Mode {
  const keys = modes.map(({ score }) => score - Math.log(-Math.log(random.uniform())));
  return modes[keys.indexOf(Math.max(...keys))];
}
