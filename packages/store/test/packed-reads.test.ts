import fc from 'fast-check';
import { expect, it } from 'vitest';
import { packReads, unpackReads } from '../src/commit-thread/packed-reads';
import { groupByLink } from '../src/reads/link-groups';

const number = fc.double({ noNaN: true, noDefaultInfinity: true });
const always = {
  epc: fc.constantFrom('AB', 'CD'),
  reader: fc.constantFrom('dock', 'dock 2'),
  antenna: fc.integer({ min: 1, max: 3 }),
  timeUs: fc.maxSafeInteger(),
  frequencyMhz: fc.option(number),
  phaseRad: fc.option(number),
  rssiDbm: fc.option(number),
  distanceM: fc.option(number),
};
const sometimes = { channelIndex: fc.nat(), readCount: fc.nat(), powerDbm: number, placeM: fc.tuple(number, number) };
const anyRead = fc.record({ ...always, ...sometimes }, { requiredKeys: Object.keys(always) });

it('hands every field of every read to the commit thread', () => {
  fc.assert(
    fc.property(fc.array(anyRead), (reads) => {
      const unpacked = unpackReads(structuredClone(packReads(reads)));
      expect(unpacked).toHaveLength(reads.length);
      expect(unpacked).toEqual(groupByLink(reads).flatMap((group) => group.reads));
    }),
  );
});
