/**
 * How likely a scan is under an order of the channels. Phase and level are each a Markov chain along the band: a value
 * is predicted from the two before it, with Student t errors. Scores are log likelihood ratios against no order at all.
 */
import { centred } from '@tagrange/model/numerics';
import { Axis, foldHalfTurn } from '../../half-turns';
import { clamp, mean, median, sum } from '../../statistics';
import type { Profile } from './profile';

/** Channels from 0, by rising frequency. */
export type Order = readonly number[];

interface Kind {
  /** Takes whole half turns out of a difference, or leaves it. */
  fold(difference: number): number;
  /** The width over which values spread when they are in no order. */
  range: number;
  /** Scales are never taken to be smaller, which keeps an order from being praised for fitting noise. */
  minScale: number;
  /** The scale of a step before any order is known. */
  roughScale: number;
}

const PHASE: Kind = { fold: foldHalfTurn, range: Math.PI, minScale: 0.025, roughScale: 0.15 };
const LEVEL: Kind = { fold: (difference) => difference, range: 12, minScale: 0.35, roughScale: 1.2 };
const STRAY_SHARE = 0.03;
/** Steps that the rough scale counts for, beside those of the scan. */
const PRIOR_STEPS = 2;

/** One scan's phase or level, and how it behaves from one channel to the next. */
export interface Chain {
  kind: Kind;
  values: Float64Array;
  step: number;
  /** The scale of a step's error. */
  scale: number;
  /** How much of one step's error carries over to the next, and the scale of what is left. */
  carry: number;
  carriedScale: number;
  /** The share of steps that are off by half a turn. */
  flipRate: number;
}

function errorOf({ kind, values, step }: Pick<Chain, 'kind' | 'values' | 'step'>, from: number, to: number): number {
  return kind.fold(values[to] - values[from] - step);
}

function isFlipped({ values, step }: Pick<Chain, 'values' | 'step'>, from: number, to: number): boolean {
  return Math.abs(centred(values[to] - values[from] - step)) > Math.PI / 2;
}

/** Student's t with four degrees of freedom, among strays. */
function score(error: number, scale: number, { range }: Kind): number {
  const base = 1 + (error * error) / (4 * scale * scale);
  return Math.log(STRAY_SHARE + ((1 - STRAY_SHARE) * 0.375 * range) / (scale * base * base * Math.sqrt(base)));
}

/** Chains for a start, which take every phase to change by `stepRad` a channel. */
export function roughChains({ phasesRad, levelsDb }: Profile, stepRad: number): Chain[] {
  const rough = (kind: Kind, values: Float64Array, step: number): Chain => {
    return { kind, values, step, scale: kind.roughScale, carry: 0, carriedScale: kind.roughScale, flipRate: 0.5 };
  };
  return [rough(PHASE, phasesRad, stepRad), rough(LEVEL, levelsDb, 0)];
}

function scaleOf(errors: readonly number[], kind: Kind): number {
  // The median size of a t with four degrees of freedom is 0.74 of its scale.
  const own = errors.length > 0 ? median(errors.map(Math.abs)) / 0.74 : 0;
  return Math.max(kind.minScale, (errors.length * own + PRIOR_STEPS * kind.roughScale) / (errors.length + PRIOR_STEPS));
}

/** The error of the step into each place of the order but the first. NaN where a value is missing. */
export function errorsAlong(chain: Pick<Chain, 'kind' | 'values' | 'step'>, order: Order): number[] {
  return order.slice(1).map((to, i) => errorOf(chain, order[i], to));
}

function fitChain(kind: Kind, values: Float64Array, order: Order): Chain {
  const steps = errorsAlong({ kind, values, step: 0 }, order).filter(Number.isFinite);
  const step = kind === PHASE ? Axis.of(steps).angle : 0;
  const errors = errorsAlong({ kind, values, step }, order);
  const scale = scaleOf(errors.filter(Number.isFinite), kind);
  const pairs = errors.slice(1).flatMap((error, i) => (Number.isFinite(error + errors[i]) ? [[errors[i], error]] : []));
  const tamed = pairs.map((pair) => pair.map((error) => clamp(error, -2 * scale, 2 * scale)));
  const carry = sum(tamed.map(([a, b]) => a * b)) / (sum(tamed.map(([a]) => a * a)) + 4 * scale ** 2);
  const carriedScale = scaleOf(
    pairs.map(([a, b]) => kind.fold(b - carry * a)),
    kind,
  );
  const flips = order.slice(1).filter((to, i) => isFlipped({ values, step }, order[i], to)).length;
  const flipRate = kind === PHASE ? Math.min(0.5, (flips + 1) / (steps.length + 2)) : 0.5;
  return { kind, values, step, scale, carry, carriedScale: Math.min(scale, carriedScale), flipRate };
}

/** The scan's phase chain, then its level chain, fitted along an order. */
export function fitChains({ phasesRad, levelsDb }: Profile, order: Order): Chain[] {
  return [fitChain(PHASE, phasesRad, order), fitChain(LEVEL, levelsDb, order)];
}

function sideScore(chain: Chain, from: number, to: number): number {
  if (chain.flipRate === 0.5) return 0;
  return Math.log(2 * (isFlipped(chain, from, to) ? chain.flipRate : 1 - chain.flipRate));
}

/** The score of channel `to` after `from`, with no look farther back. NaN if either was not heard. */
export function stepScore(chain: Chain, from: number, to: number): number {
  return score(errorOf(chain, from, to), chain.scale, chain.kind) + sideScore(chain, from, to);
}

/** The score of channel `c` after `a` and `b`. A channel that was not heard, or is beyond the band, is stepped over. */
export function chainScore(chain: Chain, a: number, b: number, c: number): number {
  const { kind, values, step, scale, carry, carriedScale } = chain;
  const [hasA, hasB] = [Number.isFinite(values[a]), Number.isFinite(values[b])];
  if (Number.isNaN(values[c]) || !(hasA || hasB)) return 0;
  if (!hasA) return stepScore(chain, b, c);
  if (!hasB)
    return score(kind.fold(values[c] - values[a] - 2 * step), scale * Math.sqrt(2 + 2 * Math.max(0, carry)), kind);
  const error = kind.fold(errorOf(chain, b, c) - carry * errorOf(chain, a, b));
  return score(error, carriedScale, kind) + sideScore(chain, b, c);
}

/** The mean score of a step along the order, or 0 if the chain has none. */
export function meanStepScore(chain: Chain, order: Order): number {
  const scores = order
    .slice(1)
    .map((to, i) => stepScore(chain, order[i], to))
    .filter(Number.isFinite);
  return scores.length > 0 ? mean(scores) : 0;
}
