import type { Random } from './numerics/random';
import type { Step } from './steps/step';

/** One draw's numbers, with x scaled to [0, 1]. */
export interface Parameters {
  intercept: number;
  slope: number;
  lengthscale: number;
  amplitude: number;
  noise: number;
  dof: number;
  nugget: number;
}

/** All that prediction needs from one draw. */
export interface CurveDraw {
  parameters: Parameters;
  /** Of the lengthscale's bumps. */
  weights: Float64Array;
  /** The paper's k(x; W). Other methods read the wrap number off the curve. */
  wrapNumber?: (input: number) => number;
}

/** A Markov chain for one data set. */
export interface Sampler<State> {
  start(random: Random): State;
  steps: Step<State>[];
  parameters(state: State): Parameters;
  curve(state: State, random: Random): CurveDraw;
}
