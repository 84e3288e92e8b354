/** Fits a draft by Newton's method on the likelihood with the stays' places summed out. */
import { cholesky, solveLower, solveUpper } from '@tagrange/model/numerics';
import { Law } from '../room/law';
import { sum } from './averages';
import type { Draft } from './draft';
import { NormalEquations } from './normal-equations';
import { type Parameter, parametersOf } from './parameters';
import { Scatter } from './scatter';
import { type Whereabouts, whereaboutsOf } from './whereabouts';

const MAX_STEPS = 25;
/** The first steps search the whole floor, and doubt the offsets by this much, halved at each step. */
const WIDE_STEPS = 3;
const FIRST_DOUBT = { slopeM: 1, levelDb: 3 };
/** Levenberg's damping, as a share of the information that known places would give. */
const DAMPING = 0.04;
/** A spread that explains less of a draw than this is passed over. */
const NEGLIGIBLE = 0.02;

export interface Fitted {
  draft: Draft;
  laws: Law[];
  found: Whereabouts[];
  parameters: Parameter[];
  equations: NormalEquations;
  /** With the parameters' prior, and up to a constant. */
  logPosterior: number;
}

function weigh(draft: Draft, scatter: Scatter): Fitted {
  const laws = draft.antennas.map(({ model }) => new Law(model, draft.physics));
  const parameters = parametersOf(draft);
  const equations = new NormalEquations(draft, parameters.length);
  const found = draft.stays.map((stay) => whereaboutsOf(draft, laws, stay));
  for (const one of found) {
    for (const [draw, [xM, yM]] of one.placesM.entries()) {
      const density = one.evidence.density(xM, yM);
      for (const spread of [0, 1]) {
        const share = one.evidence.under(spread) / density;
        if (!(share > NEGLIGIBLE)) continue;
        scatter.add(one, spread, share);
        equations.add(one, draw, spread, share);
      }
    }
  }
  const logPosterior =
    sum(found.map(({ stay, logLikelihood }) => stay.weight * logLikelihood)) -
    0.5 * sum(parameters.map(({ value, priorMean, priorSd }) => ((value - priorMean) / priorSd) ** 2));
  return { draft, laws, found, parameters, equations, logPosterior };
}

/** The Cholesky factor of the posterior precision of the first `size` parameters, with the rest held still. */
export function factorise(
  { parameters, equations }: Pick<Fitted, 'parameters' | 'equations'>,
  size: number,
  damping = 0,
): Float64Array {
  const factor = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    factor.set(equations.information.subarray(i * equations.size, i * equations.size + i + 1), i * size);
    factor[i * size + i] += parameters[i].priorSd ** -2 + damping * equations.completeDiagonal[i];
  }
  if (!cholesky(factor, size)) throw new Error("The room's information matrix is not positive definite.");
  return factor;
}

/** Newton's step, and the squared number of standard deviations that it spans. */
export function newtonStep(
  fitted: Pick<Fitted, 'parameters' | 'equations'>,
  damping = 0,
): { step: Float64Array; square: number } {
  const { gradient, size } = fitted.equations;
  const factor = factorise(fitted, size, damping);
  const step = Float64Array.from(
    fitted.parameters,
    ({ value, priorMean, priorSd }, i) => gradient[i] - (value - priorMean) / priorSd ** 2,
  );
  solveLower(factor, size, step);
  const square = step.reduce((total, value) => total + value * value, 0);
  solveUpper(factor, size, step);
  return { step, square };
}

/** Changes the draft in place. `isNear` skips the wide first steps, for a draft that has been fitted already. */
export function converge(draft: Draft, isNear = false): Fitted {
  for (let steps = isNear ? WIDE_STEPS : 0; ; steps++) {
    const doubt = steps < WIDE_STEPS ? 0.5 ** steps : 0;
    for (const { model } of draft.antennas) {
      model.slopeSdM = doubt * FIRST_DOUBT.slopeM;
      model.levelSdDb = doubt * FIRST_DOUBT.levelDb;
    }
    if (steps <= WIDE_STEPS) for (const stay of draft.stays) stay.searchM = undefined;
    const scatter = new Scatter(draft);
    const fitted = weigh(draft, scatter);
    if (steps === MAX_STEPS) return fitted;
    const { step, square } = newtonStep(fitted, DAMPING);
    const rescaled = doubt > 0 ? Infinity : scatter.update();
    if (square < 0.02 * step.length && rescaled < 0.02) return fitted;
    for (const [i, parameter] of fitted.parameters.entries()) parameter.move(step[i]);
    // Neither can be negative, and a fit that tried it would turn the room inside out.
    draft.physics.offAxisDb = Math.max(0, draft.physics.offAxisDb);
    draft.physics.pathLossDb = Math.max(1, draft.physics.pathLossDb);
  }
}
