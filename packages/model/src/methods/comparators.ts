/** The methods that the paper compares itself with. They have Gaussian noise, and otherwise the default priors. */
import { type Design, meanDirections } from '../design';
import { centred, circularMean, TURN } from '../numerics/angles';
import type { Random } from '../numerics/random';
import { defaultPriors } from '../priors';
import { Chain, problemOf } from '../steps/chain';
import { drawCurve, scanShapes } from '../steps/curve';
import { weighObservations } from '../steps/noise';
import { type CollapsedMethod, sharedMoves } from './collapsed';

export const COUPLED_TURNS = 5;

/** An ordinary GP with a linear mean, which takes y as it stands. */
export function gp(design: Design): CollapsedMethod {
  return gaussianMethod(design, design.observed, 0);
}

/** Mallasto and Feragen (2018) on the circle: an ordinary GP on the tangent line at the mean direction. */
export function manifold(design: Design): CollapsedMethod {
  const basepoint = circularMean(design.observed);
  return gp({ ...design, observed: design.observed.map((angle) => basepoint + centred(angle - basepoint)) });
}

/** Jona-Lasinio, Gelfand and Jona-Lasinio (2012): y + 2πk is the GP, and each k is drawn on its own, within ±5. */
export function coupled(design: Design): CollapsedMethod {
  const { starts, observed } = design;
  // Single wrap numbers cannot leave a bad start together, so each input starts on the turn nearest the last.
  const path = meanDirections(design).observed;
  for (let j = 1; j < path.length; j++) path[j] = path[j - 1] + centred(path[j] - path[j - 1]);
  const middle = Math.round((path[0] + path[path.length - 1]) / (2 * TURN));
  const unwrapped = observed.slice();
  for (let j = 0; j < path.length; j++) {
    for (let i = starts[j]; i < starts[j + 1]; i++) {
      const turns = Math.round((path[j] - observed[i]) / TURN) - middle;
      unwrapped[i] += TURN * Math.max(-COUPLED_TURNS, Math.min(COUPLED_TURNS, turns));
    }
  }
  return gaussianMethod(design, unwrapped, COUPLED_TURNS);
}

function gaussianMethod(design: Design, unwrapped: Float64Array, maxTurns: number): CollapsedMethod {
  const problem = problemOf(design, { ...defaultPriors(design), dof: null, nugget: null });

  function start(random: Random): Chain {
    const chain = new Chain(problem);
    chain.unwrapped.set(unwrapped);
    chain.noise = 0.2 + 0.6 * random.uniform();
    weighObservations(chain, 0, random);
    scanShapes(chain);
    drawCurve(chain, random);
    return chain;
  }
  return { start, moves: sharedMoves(maxTurns) };
}
