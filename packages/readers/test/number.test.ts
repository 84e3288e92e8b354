import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseTimeUs } from '../src';
import { parseNumber } from '../src/values/number';

const digits = (minLength: number, maxLength: number) =>
  fc.string({ unit: fc.constantFrom(...'0123456789'), minLength, maxLength });

it('reads a decimal of any length to the very number that JavaScript does', () => {
  const decimal = fc.tuple(fc.constantFrom('', '-', '+'), digits(1, 12), fc.option(digits(0, 12)));
  fc.assert(
    fc.property(decimal, ([sign, whole, fraction]) => {
      const text = `${sign}${whole}${fraction === null ? '' : `.${fraction}`}`;
      expect(parseNumber(text)).toBe(Number(text));
    }),
    { seed: 1, numRuns: 2000 },
  );
});

it.each(['', '-', '.', '-.', '1.2.3', '--1', '0x10', '1-2'])('takes "%s" for no number', (text) => {
  expect(parseNumber(text)).toBeNaN();
});

it('reads an ISO time to the microsecond, whatever time it read before', () => {
  const time = fc.tuple(fc.integer({ min: 0, max: 2 }), digits(0, 9), fc.constantFrom('Z', '+01:00', '-05:30'));
  fc.assert(
    fc.property(time, ([second, fraction, zone]) => {
      const whole = `2026-03-01T08:00:0${second}`;
      const expectedUs = 1000 * Date.parse(whole + zone) + Number(fraction.slice(0, 6).padEnd(6, '0'));
      expect(parseTimeUs(`${whole}${fraction && `.${fraction}`}${zone}`)).toBe(expectedUs);
    }),
    { seed: 1, numRuns: 500 },
  );
});
