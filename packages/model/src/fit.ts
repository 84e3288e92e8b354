import { type AngularData, checkData, checkFinite, gather, type Range, rangeOf } from './design';
import { collapsedSampler } from './methods/collapsed';
import { coupled, gp, manifold } from './methods/comparators';
import { paper } from './methods/paper/sampler';
import { wgp } from './methods/wgp';
import { wrap } from './numerics/angles';
import { Random } from './numerics/random';
import { type Prediction, Predictor, type SampleOptions } from './predict';
import { Run, type RunOptions } from './run';
import type { CurveDraw, Sampler } from './sampler';
import { type Summary, summarise } from './summary';
import { dataWarnings, mixingWarnings } from './warnings';

export type Method = 'wgp' | 'paper' | 'coupled' | 'manifold' | 'gp';

export interface FitOptions extends RunOptions {
  /** Default `wgp`. */
  method?: Method;
}

const TRACED = ['intercept', 'slope', 'lengthscale', 'amplitude', 'noise', 'dof', 'nugget'] as const;

/** For each parameter, one array for each chain, in the data's units. The intercept is at the smallest x. */
export type Draws = Record<(typeof TRACED)[number], Float64Array[]>;

export interface WrappedFit {
  /** Of the linear trend, β, in radians per unit of x. */
  slope: Summary;
  draws: Draws;
  /** Reasons to doubt the fit, as sentences. */
  warnings: string[];
  predict(x: ArrayLike<number>): Prediction[];
  /** Up to 500 posterior draws, each with an angle in [0, 2π) for each x. */
  sample(x: ArrayLike<number>, options?: SampleOptions): Float64Array[];
}

const COLLAPSED = { wgp, coupled, manifold, gp };
const CURVE_DRAWS = 500;

/**
 * Fits a wrapped Gaussian process to angles. Bad input throws a RangeError that says why.
 *
 * ```ts
 * const fit = fitWrapped({ x, y });
 * const [{ mean, sd }] = fit.predict([0.5]);
 * ```
 */
export function fitWrapped(data: AngularData, options: FitOptions = {}): WrappedFit {
  const { method = 'wgp', seed = 1 } = options;
  if (method !== 'paper' && !Object.hasOwn(COLLAPSED, method))
    throw new RangeError(`method must be wgp, paper, coupled, manifold or gp, not ${method}.`);
  checkData(data);
  // The paper runs one chain, and discards its first half.
  const plan = method === 'paper' ? { chains: 1, warmUpShare: 0.5 } : { chains: 4, warmUpShare: 0.1 };
  const run = new Run(options, { iterations: 10_000, ...plan });
  const range = rangeOf([data.x]);
  const isCircular = method !== 'gp';
  const design = gather({ x: data.x, y: isCircular ? Array.from(data.y, wrap) : data.y }, range);
  const { draws, curveDraws } =
    method === 'paper'
      ? collect(paper(design, run.warmUp, run.random), run, range)
      : collect(collapsedSampler(COLLAPSED[method](design, run.random)), run, range);

  const predictor = new Predictor(curveDraws, isCircular, run.random);
  const slope = summarise(draws.slope, 1);
  return {
    slope,
    draws,
    warnings: [
      ...dataWarnings(design, (input) => predictor.predict(input, run.random).sd),
      ...mixingWarnings(slope.rhat, slope.ess),
    ],
    predict(x): Prediction[] {
      const random = new Random(seed);
      return scaled(x, range).map((input, i) => ({ x: x[i], ...predictor.predict(input, random) }));
    },
    sample: (x, how = {}) => predictor.sample(scaled(x, range), how, new Random(seed)),
  };
}

function collect<State>(sampler: Sampler<State>, run: Run, { span }: Range): { draws: Draws; curveDraws: CurveDraw[] } {
  const draws = Object.fromEntries(TRACED.map((name) => [name, run.trace()])) as Draws;
  const curveDraws: CurveDraw[] = [];
  const stride = Math.ceil((run.kept * run.chains) / CURVE_DRAWS);
  run.sample(sampler, (state, chain, draw) => {
    const parameters = sampler.parameters(state);
    for (const name of TRACED) draws[name][chain][draw] = parameters[name];
    draws.slope[chain][draw] /= span;
    draws.lengthscale[chain][draw] *= span;
    if ((chain * run.kept + draw) % stride === 0) curveDraws.push(sampler.curve(state, run.random));
  });
  return { draws, curveDraws };
}

function scaled(x: ArrayLike<number>, { origin, span }: Range): number[] {
  checkFinite('x', x);
  return Array.from(x, (value) => {
    const input = (value - origin) / span;
    if (Math.abs(input) < 1e12) return input;
    throw new RangeError(`x = ${value} is too far outside the data to predict at. Check that the units agree.`);
  });
}
