import type { Read } from '@tagrange/contract';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { onEachDatabase } from '../../../test/support/databases';
import { openStore, type Store } from '../src';
import { allReads, NOW_MS, read } from './reads';

onEachDatabase((newDatabase) => {
  let store: Store;
  beforeEach(async () => {
    store = await openStore(await newDatabase());
  });
  afterEach(() => store.close());
  const commit = (reads: Read[], imported = true) => store.commit({ reads, arrivalMs: NOW_MS, imported });
  const frequencies = async () => (await allReads(store)).map(({ frequencyMhz }) => frequencyMhz);

  it('tells apart reads that differ only in their channel index', async () => {
    const reads = [2, 1].map((channelIndex) => read({ channelIndex, frequencyMhz: null }));
    expect(await commit(reads)).toMatchObject({ stored: 2 });
    expect(await commit(reads)).toMatchObject({ stored: 0, duplicates: 2 });
    expect(await allReads(store)).toEqual(reads);
  });

  it('mends a read that is imported again under another hop table, and does not double it', async () => {
    const under = (frequencyMhz: number | null) => [read({ channelIndex: 3, frequencyMhz })];
    await commit(under(null));
    expect(await commit(under(903.25))).toMatchObject({ stored: 0, mended: 1 });
    expect(await commit(under(927.25))).toMatchObject({ stored: 0, mended: 1 });
    expect(await commit(under(null))).toMatchObject({ stored: 0, mended: 0 });
    expect(await commit(under(903.25), false)).toMatchObject({ stored: 0, mended: 0 });
    expect(await frequencies()).toEqual([927.25]);
  });

  it('knows a read that was stored without its index', async () => {
    await commit([read()]);
    expect(await commit([read({ channelIndex: 7 }), read({ channelIndex: 8, frequencyMhz: 920.25 })])).toMatchObject({
      stored: 1,
      duplicates: 1,
    });
  });

  it('gives a read its index when it comes again under another hop table, or none', async () => {
    await commit([read({ timeUs: 1 }), read({ timeUs: 2, distanceM: 3 }), read({ timeUs: 3, frequencyMhz: null })]);
    const again = [920.25, null, 921.25].map((frequencyMhz, i) =>
      read({ timeUs: i + 1, channelIndex: i + 1, frequencyMhz }),
    );
    expect(await commit(again)).toMatchObject({ stored: 0, mended: 2 });
    expect(await allReads(store)).toEqual([again[0], { ...again[1], frequencyMhz: 915.25, distanceM: 3 }, again[2]]);
  });

  it("mends one reader's indexed reads within a span, and nothing else", async () => {
    await commit([
      read({ timeUs: 1, channelIndex: 1, frequencyMhz: null }),
      read({ timeUs: 2, channelIndex: 2, frequencyMhz: 902.75 }),
      read({ timeUs: 3, channelIndex: 3, frequencyMhz: 903.25 }),
      read({ timeUs: 4 }),
      read({ timeUs: 5, frequencyMhz: null }),
      read({ timeUs: 9, channelIndex: 1, frequencyMhz: null }),
      read({ timeUs: 1, channelIndex: 1, frequencyMhz: null, reader: 'gate' }),
    ]);
    const mending = { reader: 'dock', hopTableMhz: [910.25, 920], span: { fromUs: 0, toUs: 8 } };
    expect(await store.reads.mendFrequencies(mending, NOW_MS)).toBe(2);
    expect(await frequencies()).toEqual([910.25, 920, 903.25, 915.25, null, null, null]);
    expect(await store.reads.mendFrequencies(mending, NOW_MS)).toBe(0);
    expect(await store.reads.mendFrequencies({ ...mending, span: undefined }, NOW_MS)).toBe(1);
  });
});
