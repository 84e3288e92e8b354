import { type Design, meanDirections } from '../../design';
import { centred, TURN, wrap } from '../../numerics/angles';
import { meanOf } from '../../numerics/moments';
import type { Random } from '../../numerics/random';
import { defaultPriors } from '../../priors';
import type { CurveDraw, Parameters, Sampler } from '../../sampler';
import { findModes } from '../../start/modes';
import { problemOf } from '../../steps/chain';
import type { Step } from '../../steps/step';
import { NUGGET, PaperState } from './state';
import { drawLine, drawScale, moveLikelihood, moveTheta, sliceLatent } from './updates';
import { growOrShrink, resetLowestWrap, shiftWraps } from './wrap-locations';

const GROUP_SIZE = 15;

/** Algorithm 3. */
export const PAPER_STEPS: Step<PaperState>[] = [
  shiftWraps,
  growOrShrink,
  sliceLatent,
  drawLine,
  drawScale,
  moveTheta,
  moveLikelihood,
];

/**
 * The paper gives no starting values for Z and W, and its sampler keeps the unwrapping that it starts in,
 * so it starts from the default method's best one. It assumes a rising trend, and sees falling data in a mirror.
 */
export function paper(given: Design, warmUp: number, searchRandom: Random): Sampler<PaperState> {
  const problem = problemOf(given, defaultPriors(given));
  const [mode] = findModes(problem, searchRandom);
  const sign = mode.curve[mode.curve.length - 1] < mode.curve[0] ? -1 : 1;
  const theta = 2 * problem.ladder.basis(mode.rung).lengthscale ** 2;
  const design = { ...given, observed: given.observed.map((angle) => wrap(sign * angle)) };
  const slopeMean = meanLocalSlope(design);

  function parameters({ intercept, slope, basis, scale, noiseVariance, dof }: PaperState): Parameters {
    const line = { intercept: sign * intercept, slope: sign * slope };
    const nugget = Math.sqrt(scale * NUGGET);
    return {
      ...line,
      lengthscale: basis.lengthscale,
      amplitude: Math.sqrt(scale),
      noise: Math.sqrt(noiseVariance),
      dof,
      nugget,
    };
  }

  /** Drawing the bumps' weights given Z is kriging. */
  function curve(state: PaperState, random: Random): CurveDraw {
    const { wrapLocations, lowestWrap } = state;
    const weights = new Float64Array(state.basis.size);
    state.factorLatent(state.basis).drawWeights(state, weights, random);
    const wrapNumber = (input: number): number => {
      const turns = lowestWrap + wrapLocations.filter((location) => location <= input).length;
      return sign > 0 ? turns : -1 - turns;
    };
    return { parameters: parameters(state), weights: weights.map((weight) => sign * weight), wrapNumber };
  }

  const steps = [...PAPER_STEPS, (state: PaperState) => resetLowestWrap(state, warmUp)];
  const rising = mode.curve.map((level) => sign * level);
  return {
    start: (random) => startOn(new PaperState(design, slopeMean, theta), rising, random),
    steps,
    parameters,
    curve,
  };
}

/** Z on the curve, near zero at the first input as α's prior expects, and W where it crosses whole turns. */
function startOn(state: PaperState, curve: Float64Array, random: Random): PaperState {
  const { latent, wrapLocations, design } = state;
  const shift = centred(curve[0]) - curve[0];
  latent.set(curve.map((level) => level + shift + Math.sqrt(NUGGET) * random.normal()));
  state.lowestWrap = Math.floor(latent[0] / TURN);
  for (const [j, input] of design.inputs.entries()) {
    while (latent[j] >= TURN * (state.lowestWrap + wrapLocations.length + 1)) wrapLocations.push(input);
  }
  drawLine(state, random);
  drawScale(state, random);
  return state;
}

/** μ₀: the mean of least-squares slopes, floored at zero, in runs of neighbouring inputs. */
function meanLocalSlope(design: Design): number {
  const { inputs, observed } = meanDirections(design);
  const slopes: number[] = [];
  for (let from = 0; from + 1 < inputs.length; from += GROUP_SIZE) {
    const x = inputs.subarray(from, from + GROUP_SIZE);
    const centre = meanOf(x);
    const covariance = meanOf(x.map((input, j) => (input - centre) * wrap(observed[from + j])));
    slopes.push(Math.max(0, covariance / meanOf(x.map((input) => (input - centre) ** 2))));
  }
  return meanOf(Float64Array.from(slopes)) || 0;
}
