import { checkData, gather, rangeOf } from '../design';
import { rhat } from '../diagnostics';
import { coupled } from '../methods/comparators';
import { wgp } from '../methods/wgp';
import { wrap } from '../numerics/angles';
import type { Random } from '../numerics/random';
import type { LogNormal } from '../priors';
import { Run } from '../run';
import { summarise } from '../summary';
import { mixingWarnings, POOR_RHAT } from '../warnings';
import { curveAt } from './curve';
import { Knots } from './knots';
import { type Hierarchy, hierarchySteps, startHierarchy, usualSign } from './sampler';
import type { Group, HierarchicalFit, HierarchicalOptions } from './types';
import { LENGTHSCALES, UpperLevel, type UpperParameters, type UpperPriors } from './upper-level';

const LOWER_LEVELS = { wgp, coupled };
const ITERATIONS = 2500;
const CURVE_DRAWS = 2000;

/**
 * Fits each group's slope together with the curve of slope against `at`.
 * Unless `iterations` is given, chains that disagree are run once more, for twice as long.
 *
 * ```ts
 * const fit = fitHierarchical([{ at: 1, x, y: near }, { at: 4, x, y: far }]);
 * const [{ mean, predictiveSd }] = fit.curve([2.5]);
 * ```
 */
export function fitHierarchical(groups: Group[], options: HierarchicalOptions = {}): HierarchicalFit {
  checkGroups(groups, options);
  const fit = runChains(groups, options);
  const isSettled = fit.rhat < POOR_RHAT || options.iterations !== undefined;
  return isSettled ? fit : runChains(groups, { ...options, iterations: 2 * ITERATIONS });
}

function runChains(groups: Group[], options: HierarchicalOptions): HierarchicalFit {
  const run = new Run(options, { iterations: ITERATIONS, chains: 2, warmUpShare: 0.08 });
  const range = rangeOf(groups.map(({ x }) => x));
  const top = groups.reduce((most, { at }) => Math.max(most, at), 0) || 1;
  const levels = groups.map(({ at }) => at / top);
  const knots = LENGTHSCALES.map((lengthscale) => new Knots(lengthscale));
  const features = knots.map((each) => each.features(levels));
  const priors = upperPriors(options.gain, range.span * top);
  const lowerLevel = LOWER_LEVELS[options.lowerLevel ?? 'wgp'];
  const methods = groups.map(({ x, y }) => lowerLevel(gather({ x, y: Array.from(y, wrap) }, range), run.random));
  const sign = options.sign ?? usualSign(methods, run.random);

  const slopes = groups.map(() => run.trace());
  const expected = groups.map(() => run.trace());
  const scatter = run.trace();
  const draws: UpperParameters[] = [];
  const stride = Math.ceil((run.kept * run.chains) / CURVE_DRAWS);
  const start = (random: Random): Hierarchy =>
    startHierarchy(methods, new UpperLevel(levels, features, priors), sign, random);
  run.sample({ start, steps: hierarchySteps(methods[0].moves) }, ({ upper, groups: chains }, chain, draw) => {
    for (const [group, { slope }] of chains.entries()) {
      slopes[group][chain][draw] = slope;
      expected[group][chain][draw] = upper.expected(group);
    }
    scatter[chain][draw] = upper.scatter;
    if (draw % stride === 0) draws.push(upper.parameters());
  });

  const fit = {
    sign,
    slopes: slopes.map((trace) => summarise(trace, 1 / range.span)),
    scatter: summarise(scatter, 1 / range.span),
  };
  const worstRhat = Math.max(fit.scatter.rhat, ...fit.slopes.map((slope) => slope.rhat), ...expected.map(rhat));
  return {
    ...fit,
    rhat: worstRhat,
    warnings: mixingWarnings(worstRhat, Math.min(...fit.slopes.map(({ ess }) => ess))),
    curve: (at) => curveAt({ draws, knots, top, unit: sign / range.span }, Array.from(at, checkLevel)),
  };
}

/** In radians across the range of x, and for the gain, across the range of `at` too. */
function upperPriors(gain: HierarchicalOptions['gain'], gainUnit: number): UpperPriors {
  const open = (median: number, logSd: number): LogNormal => ({ median, logSd, min: median / 1e4, max: median * 1e4 });
  const matched = ({ mean, sd }: { mean: number; sd: number }): LogNormal =>
    open((gainUnit * mean ** 2) / Math.hypot(mean, sd), Math.sqrt(Math.log1p((sd / mean) ** 2)));
  return {
    offset: open(8, 1.5),
    gain: gain === undefined ? open(5, 1.5) : matched(gain),
    amplitude: { median: 0.04, logSd: 0.8, min: 1e-3, max: 1 },
    scatter: open(0.7, 1),
  };
}

function checkGroups(groups: Group[], { gain, sign = 1, lowerLevel = 'wgp' }: HierarchicalOptions): void {
  if (groups.length === 0) throw new RangeError('There are no groups to fit.');
  for (const group of groups) {
    checkLevel(group.at);
    checkData(group);
  }
  if (Math.abs(sign) !== 1) throw new RangeError(`sign must be 1 or -1, not ${sign}.`);
  if (!Object.hasOwn(LOWER_LEVELS, lowerLevel))
    throw new RangeError(`lowerLevel must be wgp or coupled, not ${lowerLevel}.`);
  if (gain !== undefined && !(gain.mean > 0 && gain.sd > 0 && Number.isFinite(gain.mean + gain.sd))) {
    throw new RangeError('The gain needs a positive mean and sd.');
  }
}

function checkLevel(at: number): number {
  if (Number.isFinite(at) && at >= 0) return at;
  throw new RangeError(`"at" must be a number, 0 or more, not ${at}.`);
}
