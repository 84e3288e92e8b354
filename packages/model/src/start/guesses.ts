import { type Design, gapsOf } from '../design';
import { TURN } from '../numerics/angles';
import { periodogramPeaks } from './periodogram';
import { track } from './tracker';

const LINES = 3;
const TRACKS = 4;
const GAPS = 3;
const TRACK_NOISES = [0.2, 0.7];

/** Rough unwrapped curves through a design with one angle for each input: straight ones, and bent ones. */
export function guessCurves(design: Design, slopeSd: number): Float64Array[] {
  const lines = periodogramPeaks(design, slopeSd, LINES).map(({ intercept, slope }) =>
    design.inputs.map((input) => intercept + slope * input),
  );
  // At the largest bend, the slope changes by most of a radian per input from one input to the next.
  const bends = [8];
  while (4 * bends[0] < design.inputs.length ** 1.5) bends.unshift(4 * bends[0]);
  const tracks = bends
    .flatMap((bend) => TRACK_NOISES.map((noise) => ({ bend, noise, slopeSd })))
    .flatMap((settings) => [false, true].map((backwards) => track(design, { ...settings, backwards })))
    .sort((a, b) => b.logLikelihood - a.logLikelihood)
    .map(({ curve }) => curve);
  return [...withoutRepeats(tracks, isSameUnwrapping).slice(0, TRACKS), ...lines];
}

/** The curve with one turn more, and one less, in each of the widest gaps. */
export function turnedAtGaps(curve: Float64Array, inputs: Float64Array): Float64Array[] {
  const gaps = gapsOf(inputs);
  const widest = Array.from(gaps.keys())
    .filter((j) => gaps[j] > Math.min(0.05, 2.5 / gaps.length))
    .sort((a, b) => gaps[b] - gaps[a])
    .slice(0, GAPS);
  return widest.flatMap((gap) =>
    [-TURN, TURN].map((turn) => curve.map((level, j) => (j > gap ? level + turn : level))),
  );
}

/** Whether two curves differ by nowhere near a turn, apart from a constant. */
export function isSameUnwrapping(a: Float64Array, b: Float64Array): boolean {
  let low = Number.POSITIVE_INFINITY;
  let high = Number.NEGATIVE_INFINITY;
  for (let j = 0; j < a.length; j++) {
    low = Math.min(low, a[j] - b[j]);
    high = Math.max(high, a[j] - b[j]);
  }
  return high - low < 4;
}

/** Keeps the first of each kind. */
export function withoutRepeats<Item>(items: Item[], isSame: (a: Item, b: Item) => boolean): Item[] {
  const kept: Item[] = [];
  for (const item of items) if (!kept.some((earlier) => isSame(earlier, item))) kept.push(item);
  return kept;
}
