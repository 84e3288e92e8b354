import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decodeGs1, kindOf } from '../src';

// The worked example of GS1's Tag Data Standard.
const SGTIN = '3074257BF7194E4000001A85';

it('decodes an SGTIN, and nothing that only starts like one', () => {
  expect(decodeGs1(SGTIN)).toEqual({
    uri: 'urn:epc:id:sgtin:0614141.812345.6789',
    gtin: '80614141123458',
    serial: '6789',
  });
  const lookalikes = ['3000AB', `${SGTIN}0000`, '307C257BF7194E4000001A85', '3003FFFFFFFFFFFFFFFFFFFF', 'E2', '3'];
  expect(lookalikes.map(decodeGs1)).toEqual(lookalikes.map(() => null));
});

it('makes one kind of a product, whatever the serial, the filter and the length of the code', () => {
  const same = [SGTIN, '3034257BF7194E4000000001', '3674257BF7194E58800000000000000000000000000000000000'];
  expect(same.map((epc) => kindOf(epc))).toEqual(same.map(() => 'GTIN 80614141123458'));
  expect(kindOf('3074257BF7194E8000001A85')).toBe('GTIN 80614141123465');
  expect(kindOf('3174257BF4499602D2000000')).toBeNull();
});

it('prefers the longest listed prefix', () => {
  const kinds = [
    { name: 'Bottle', epcPrefixes: ['E2', '3074257B'] },
    { name: 'Crate', epcPrefixes: ['30'] },
  ];
  expect([SGTIN, '3000AB', 'E200', 'AA'].map((epc) => kindOf(epc, kinds))).toEqual(['Bottle', 'Crate', 'Bottle', null]);
});

it('takes any EPC', () => {
  fc.assert(
    fc.property(fc.stringMatching(/^3[0-9A-F]{23}$/), (epc) => {
      expect(kindOf(epc) ?? 'GTIN 00000000000000').toMatch(/^GTIN \d{14}$/);
    }),
  );
});
