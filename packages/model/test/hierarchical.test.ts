import { expect, test } from 'vitest';
import { fitHierarchical } from '../src';
import { series } from './support/series';

const QUICK = { iterations: 400 };
const SPAN = 25;

/** In radians per unit of x. */
const slopeAt = (at: number) => 0.4 + 0.05 * at;

function group(at: number, sign = 1, seed = 1) {
  const { x, y } = series((u) => seed + sign * slopeAt(at) * SPAN * u, { count: 30, even: true, replicates: 2, seed });
  return { at, x: x.map((u) => 900 + SPAN * u), y };
}

test.each([
  ['wgp', 1],
  ['wgp', -1],
  ['coupled', -1],
] as const)('over %s, finds the slopes, their sign %d and the curve', (lowerLevel, sign) => {
  const levels = [0, 2, 2, 5, 7, 9];
  const fit = fitHierarchical(
    levels.map((at, i) => group(at, sign, i)),
    { lowerLevel },
  );
  expect(fit.sign).toBe(sign);
  expect(fit.warnings).toEqual([]);
  for (const [i, at] of levels.entries()) expect(Math.abs(fit.slopes[i].mean - sign * slopeAt(at))).toBeLessThan(0.025);
  const [between, beyond] = fit.curve([3.5, 14]);
  expect(between.interval[0]).toBeLessThan(sign * slopeAt(3.5));
  expect(between.interval[1]).toBeGreaterThan(sign * slopeAt(3.5));
  expect(between.predictiveSd).toBeGreaterThan(between.sd);
  expect(between.predictiveSd).toBeLessThan(0.04);
  expect(beyond.sd).toBeGreaterThan(2 * between.sd);
});

test('one group and a prior on the gain give a curve', () => {
  const [far] = fitHierarchical([group(2)], { ...QUICK, gain: { mean: 0.05, sd: 0.005 } }).curve([6]);
  expect(far.mean).toBeCloseTo(slopeAt(6), 1);
});

test('a group with one input borrows its slope from the others', () => {
  const fit = fitHierarchical([group(1), group(3), group(8), { at: 5, x: [910], y: [1] }], QUICK);
  expect(fit.slopes[3].mean).toBeCloseTo(slopeAt(5), 1);
});

test('says what is wrong with its input', () => {
  expect(() => fitHierarchical([])).toThrow(/no groups/);
  expect(() => fitHierarchical([group(-1)])).toThrow(/0 or more/);
  expect(() => fitHierarchical([group(1)], { gain: { mean: -1, sd: 1 } })).toThrow(/positive/);
});
