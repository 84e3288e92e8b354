import fc from 'fast-check';
import { expect, it } from 'vitest';
import { interpolation } from '../src/slope/chebyshev';
import { dot, median } from '../src/statistics';

it('finds the median of short and long lists, and leaves them as they were', () => {
  fc.assert(
    fc.property(fc.array(fc.integer(), { minLength: 1, maxLength: 40, size: 'max' }), (values) => {
      const rising = values.toSorted((a, b) => a - b);
      const middle = (values.length - 1) / 2;
      expect(median(Object.freeze(values))).toBe((rising[Math.floor(middle)] + rising[Math.ceil(middle)]) / 2);
    }),
  );
  expect(median([])).toBeNaN();
});

it('recovers a wave from a few Chebyshev nodes, at a node too', () => {
  const wave = (x: number) => Math.sin(3 * x + 1);
  const targets = [-1, -0.37, 0, interpolation(14, []).nodes[2], 1];
  const { nodes, weights } = interpolation(14, targets);
  const values = Float64Array.from(nodes, wave);
  expect(weights.map((row) => dot(row, values))).toEqual(targets.map((x) => expect.closeTo(wave(x), 6)));
});
