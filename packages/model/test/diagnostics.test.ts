import { describe, expect, test } from 'vitest';
import { circularCrps, circularRmse, effectiveSampleSize, rhat } from '../src';
import { Random, wrap } from '../src/numerics';

function autoregressive(correlation: number, seed: number, length = 5000) {
  const random = new Random(seed);
  let value = random.normal();
  return Array.from({ length }, () => {
    value = correlation * value + Math.sqrt(1 - correlation ** 2) * random.normal();
    return value;
  });
}

describe('diagnostics', () => {
  test.each([0, 0.5, 0.9])(
    'the effective size of an AR(1) chain with correlation %d is as in theory',
    (correlation) => {
      const chains = [1, 2, 3, 4].map((seed) => autoregressive(correlation, seed));
      const ratio = effectiveSampleSize(chains) / ((20_000 * (1 - correlation)) / (1 + correlation));
      expect(Math.abs(ratio - 1)).toBeLessThan(0.15);
      expect(rhat(chains)).toBeLessThan(1.01);
    },
  );

  test('R-hat sees a shifted chain, a wider one, and a drifting one', () => {
    const [a, b] = [autoregressive(0, 1), autoregressive(0, 2)];
    expect(rhat([a, b.map((value) => value + 1)])).toBeGreaterThan(1.1);
    expect(rhat([a, b.map((value) => value * 3)])).toBeGreaterThan(1.1);
    expect(rhat([a.map((value, i) => value + i / 2000)])).toBeGreaterThan(1.1);
  });

  test('only ranks matter to the effective size', () => {
    const chain = autoregressive(0.7, 1);
    expect(effectiveSampleSize([chain.map((value) => Math.exp(5 * value))])).toBe(effectiveSampleSize([chain]));
  });

  test('constant draws pass, and too few are refused', () => {
    expect(rhat([[2, 2, 2, 2]])).toBe(1);
    expect(() => rhat([[1, 2]])).toThrow(/at least 4/);
  });
});

describe('scores', () => {
  test('RMSE goes the short way round', () => {
    expect(circularRmse([0.1, 3], [2 * Math.PI - 0.2, 3.4])).toBeCloseTo(Math.sqrt((0.09 + 0.16) / 2), 12);
    expect(() => circularRmse([1], [])).toThrow(RangeError);
  });

  test('CRPS of a normal forecast across the seam is σ(√2 − 1)/√π', () => {
    const draws = autoregressive(0, 1, 20_000).map((value) => [wrap(0.4 * value)]);
    expect(circularCrps([0], draws)).toBeCloseTo((0.4 * (Math.SQRT2 - 1)) / Math.sqrt(Math.PI), 2);
    expect(circularCrps([1], [[1.5]])).toBeCloseTo(0.5, 12);
  });
});
