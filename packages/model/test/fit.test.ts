import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { circularRmse, fitWrapped, type Method, type WrappedFit } from '../src';
import { centred } from '../src/numerics';
import { GRID, series } from './support/series';

const QUICK = { iterations: 1000 };
const METHODS: Method[] = ['wgp', 'paper', 'coupled', 'manifold', 'gp'];
const log = (x: number) => 15 * Math.log1p(2.5 * x);

function rmse(fit: WrappedFit, curve: (x: number) => number) {
  return circularRmse(
    GRID.map(curve),
    fit.predict(GRID).map(({ mean }) => mean),
  );
}

describe('the default method', () => {
  test.each([
    ['rising', 20, {}],
    ['falling', -45, {}],
    ['flat', 0, {}],
    ['four radians between inputs', -400, { noise: 0.2 }],
    ['evenly spaced, where steeper aliases fit too', 130, { count: 50, even: true }],
    ['a third outliers', 30, { outliers: 0.33, noise: 0.15 }],
    ['two wraps inside a gap', 40, { gap: [0.3, 0.7] as [number, number] }],
    ['replicates', -15, { count: 12, even: true, replicates: 20 }],
    ['very noisy', 30, { count: 300, noise: 1.1 }],
    ['free of noise', 17, { noise: 0 }],
  ])('finds a line: %s', (_, slope, shape) => {
    const line = (x: number) => 1 + slope * x;
    const fit = fitWrapped(series(line, shape), QUICK);
    expect(Math.abs(fit.slope.mean - slope)).toBeLessThan(Math.min(1, 3 * fit.slope.sd));
    expect(fit.slope.sd).toBeLessThan(1.5);
    expect(rmse(fit, line)).toBeLessThan(0.2);
  });

  test.each([
    ['a logarithm with a gap', log, { noise: 0.5, gap: [0.15, 0.25] as [number, number] }],
    ['a chirp with outliers', (x: number) => 200 * x * x, { count: 200, outliers: 0.05 }],
    ['a swing both ways', (x: number) => 10 * Math.sin(9 * x), {}],
    ['a fast ripple', (x: number) => 10 * x + 0.6 * Math.sin(70 * x), { count: 200, noise: 0.1 }],
  ])('follows %s', (_, curve, shape) => {
    expect(rmse(fitWrapped(series(curve, shape), QUICK), curve)).toBeLessThan(0.25);
  });

  test('its sd covers 95% of new angles', () => {
    const covered = [1, 2, 3, 4, 5].flatMap((seed) => {
      const fresh = series(log, { count: 400, seed: 100 + seed });
      const predictions = fitWrapped(series(log, { seed }), QUICK).predict(fresh.x);
      return predictions.filter(({ mean, sd }, i) => Math.abs(centred(fresh.y[i] - mean)) < 1.96 * sd);
    });
    expect(Math.abs(covered.length / 2000 - 0.95)).toBeLessThan(0.025);
  });

  test('the seed decides the fit; the order of rows and the units of x do not', () => {
    const { x, y } = series(log);
    const { mean } = fitWrapped({ x, y }, QUICK).slope;
    expect(fitWrapped({ x: x.toReversed(), y: y.toReversed() }, QUICK).slope.mean).toBe(mean);
    expect(fitWrapped({ x, y }, { ...QUICK, seed: 2 }).slope.mean).not.toBe(mean);
    expect(fitWrapped({ x: x.map((value) => value * 2 ** 30), y }, QUICK).slope.mean * 2 ** 30).toBe(mean);
  });

  test('warns of pure noise, and of too few draws', () => {
    expect(fitWrapped(series(log, { outliers: 1 }), QUICK).warnings.join()).toMatch(/pure noise/);
    expect(fitWrapped(series(log), { iterations: 20 }).warnings.join()).toMatch(/more iterations/);
    expect(fitWrapped(series(log), QUICK).warnings).toEqual([]);
  });
});

describe('prediction', () => {
  const wavy = (x: number) => 1 + 12 * x + Math.sin(15 * x);
  const gapped = series(wavy, { noise: 0.1, gap: [0.34, 0.53] });

  test.each(['wgp', 'paper'] as const)('%s is unsure of the wrap number only where the curve may wrap', (method) => {
    const [before, inside, after] = fitWrapped(gapped, { method, iterations: 4000 }).predict([0.15, 0.43, 0.65]);
    expect(after.wrapNumber.mean - before.wrapNumber.mean).toBeCloseTo(1, 2);
    expect(before.wrapNumber.variance + after.wrapNumber.variance).toBeLessThan(0.01);
    expect(inside.wrapNumber.variance).toBeGreaterThan(0.1);
  });

  test('grows less sure away from the data, up to a uniform angle', () => {
    const [among, near, far] = fitWrapped(gapped, QUICK).predict([0.8, 1.2, 500]);
    expect(near.sd).toBeGreaterThan(3 * among.sd);
    expect(far.sd).toBeCloseTo(Math.PI / Math.sqrt(3), 0);
  });

  test('joint draws are whole curves, beyond the data too, and pointwise draws are not', () => {
    const fit = fitWrapped(gapped, QUICK);
    const roughness = (joint: boolean) => {
      const rows = fit.sample([1.5, 1.501], { joint, noise: false });
      return circularRmse(
        rows.map((row) => row[0]),
        rows.map((row) => row[1]),
      );
    };
    expect(roughness(true)).toBeLessThan(0.05);
    expect(roughness(false)).toBeGreaterThan(0.5);
  });
});

describe('the other methods', () => {
  test.each([
    ['paper', 20],
    ['paper', -20],
    ['coupled', 20],
    ['coupled', -20],
    ['manifold', 2],
    ['gp', -2],
  ] as const)('%s fits a slope of %d', (method, slope) => {
    // Only the manifold's tangent line spans the seam.
    const line = (x: number) => (method === 'gp' ? 4 : 5.5) + slope * x;
    const fit = fitWrapped(series(line, { noise: 0.15 }), { method, iterations: 3000 });
    expect(rmse(fit, line)).toBeLessThan(0.15);
    expect(Math.sign(fit.slope.mean)).toBe(Math.sign(slope));
  });
});

describe('awkward input', () => {
  test.each([
    [{ x: [], y: [] }, {}, /no observations/],
    [{ x: [1, 2], y: [1] }, {}, /must pair up/],
    [{ x: [1, 2], y: [1, Number.NaN] }, {}, /y\[1\] is NaN/],
    [{ x: [-1e308, 1e308], y: [1, 2] }, {}, /Rescale/],
    [{ x: [1], y: [1] }, { iterations: 3 }, /iterations must be/],
    [{ x: [1], y: [1] }, { method: 'spline' as Method }, /method must be/],
  ])('%j with %j is refused', (data, options, message) => {
    expect(() => fitWrapped(data, options)).toThrow(message);
  });

  test.each(METHODS)('%s fits one point, and constant angles', (method) => {
    const single = fitWrapped({ x: [7], y: [2] }, { method, ...QUICK });
    expect(single.warnings.join()).toMatch(/only one value of x/);
    expect(single.predict([7])[0].mean).toBeCloseTo(2, 0);
    expect(
      rmse(
        fitWrapped(
          series(() => 3, { noise: 0, count: 30 }),
          { method, ...QUICK },
        ),
        () => 3,
      ),
    ).toBeLessThan(0.05);
  });

  test('any small data set gives finite answers', () => {
    const x = fc.oneof(
      fc.integer({ min: 0, max: 3 }),
      fc.double({ min: -1e9, max: 1e9, noNaN: true }).map(Math.fround),
    );
    const rows = fc.array(fc.tuple(x, fc.double({ min: -7, max: 7, noNaN: true })), { minLength: 1, maxLength: 12 });
    fc.assert(
      fc.property(rows, fc.constantFrom(...METHODS), (pairs, method) => {
        const data = { x: pairs.map(([input]) => input), y: pairs.map(([, angle]) => angle) };
        const fit = fitWrapped(data, { method, iterations: 100 });
        expect(JSON.stringify([fit.slope, fit.predict(data.x)])).not.toContain('null');
      }),
      { numRuns: 150 },
    );
  });
});
