import type { Design } from '../design';
import type { Random } from '../numerics/random';
import { defaultPriors } from '../priors';
import { chainOn, findModes, type Mode } from '../start/modes';
import { type Chain, problemOf } from '../steps/chain';
import { collapseCurve, moveLengthscale, moveWraps } from '../steps/curve';
import { weighObservations } from '../steps/noise';
import { type Step, sweep } from '../steps/step';
import { type CollapsedMethod, DRAWS, sharedMoves } from './collapsed';

const REFRESH = [...DRAWS, collapseCurve, moveLengthscale];

export const WGP_MOVES: Step<Chain>[] = [...sharedMoves(Number.POSITIVE_INFINITY), exploreWraps];

/** Offsets that suit one unwrapping hold the chain in it, so they are drawn afresh between pairs of tries. */
function exploreWraps(chain: Chain, random: Random): void {
  const tries = Math.floor(chain.problem.wraps.rate + random.uniform());
  for (let n = 0; n < tries; n++) {
    if (n > 0 && n % 2 === 0 && chain.nugget > 0) sweep(REFRESH, chain, random);
    moveWraps(chain, random);
  }
}

/**
 * The wrapped GP with Student t noise on the circle. Wrap numbers move together with the curve,
 * and chains start from the unwrappings that a search finds.
 */
export function wgp(design: Design, searchRandom: Random): CollapsedMethod {
  const problem = problemOf(design, defaultPriors(design));
  const modes = findModes(problem, searchRandom);
  problem.wraps.rivals = modes;
  // Effort goes where the unwrapping is in doubt.
  problem.wraps.rate = 0.25 + (modes.length > 1 ? 8 * Math.exp((modes[1].score - modes[0].score) / 15) : 0);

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
