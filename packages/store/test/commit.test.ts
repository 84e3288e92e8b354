import type { Read } from '@tagrange/contract';
import fc from 'fast-check';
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
  const commit = (reads: Read[], more = {}) => store.commit({ reads, arrivalMs: NOW_MS, ...more });

  it('stores each distinct read once, absent values included, and gives it back exactly', async () => {
    let round = 0;
    const anyRead = fc.record({
      reader: fc.constantFrom('dock', "o'; drop table reads; --", 'ünï 😀'),
      antenna: fc.constantFrom(0, 1),
      timeUs: fc.constantFrom(0, 1_772_352_000_000_001),
      frequencyMhz: fc.constantFrom(null, 915.25),
      phaseRad: fc.constantFrom(null, 0, 0.1 + 0.2, 0.3),
      rssiDbm: fc.constantFrom(null, 0, -1),
    });
    await fc.assert(
      fc.asyncProperty(fc.array(fc.array(anyRead, { maxLength: 60, size: 'max' }), { maxLength: 4 }), async (parts) => {
        const epc = String(++round);
        const batches = parts.map((part) => part.map((fields) => read({ epc, ...fields })));
        let stored = 0;
        for (const batch of batches) {
          const committed = await commit(batch);
          expect(committed.stored + committed.duplicates).toBe(batch.length);
          stored += committed.stored;
        }
        const distinct = new Set(batches.flat().map((one) => JSON.stringify(one)));
        expect(stored).toBe(distinct.size);
        expect((await allReads(store, { epc })).map((one) => JSON.stringify(one)).sort()).toEqual([...distinct].sort());
      }),
      { numRuns: 25 },
    );
  });

  it('marks reads that come again with a distance, and keeps the mark when they come without', async () => {
    await commit([read()]);
    const measured = read({ distanceM: 2 });
    expect(await commit([measured, measured])).toMatchObject({ stored: 0, duplicates: 2, marked: 1 });
    expect(await commit([measured])).toMatchObject({ marked: 0 });
    await commit([read()]);
    expect(await allReads(store)).toEqual([measured]);
  });

  it('marks reads that come again with a place, and keeps their distance', async () => {
    await commit([read({ distanceM: 2 })]);
    expect(await commit([read({ placeM: [0, -1.5] })])).toMatchObject({ stored: 0, marked: 1 });
    expect(await commit([read({ placeM: [0, -1.5] }), read()])).toMatchObject({ marked: 0 });
    expect(await allReads(store)).toEqual([read({ distanceM: 2, placeM: [0, -1.5] })]);
  });

  it('keeps the count of merged replies and the power, and tells which optional fields there are', async () => {
    const reads = [read({ readCount: 3, powerDbm: 27.5 }), read({ epc: 'CD', channelIndex: 1, placeM: [0, 0] })];
    await commit(reads);
    expect(await allReads(store)).toEqual(reads);
    const extras = (epc: string) => store.reads.extras({ epc });
    expect(await extras('AB')).toEqual({ readCounts: true, powers: true, places: false, channelIndexes: false });
    expect(await extras('CD')).toEqual({ readCounts: false, powers: false, places: true, channelIndexes: true });
  });

  it('pages through a link whose reads share one time', async () => {
    const reads = Array.from({ length: 10_050 }, (_, i) => read({ frequencyMhz: null, phaseRad: i / 2000 }));
    await commit(reads);
    expect(await allReads(store)).toEqual(reads);
  });

  it('counts every reject, and keeps only the start of the newest', async () => {
    const junk = (i: number) => ({
      source: 'topic',
      reader: 'dock',
      reason: `reason ${i}`,
      text: `\0${'x'.repeat(9000)}`,
    });
    await commit([read()], { rejects: Array.from({ length: 1200 }, (_, i) => junk(i)) });
    await commit([], { rejects: [junk(1200)], lost: [{ reader: 'dock', reads: 7 }] });
    const { items, total } = await store.rejects({ limit: 2 });
    expect(total).toBe(1000);
    expect(items.map(({ reason, text }) => [reason, text.length])).toEqual([
      ['reason 1200', 2000],
      ['reason 1199', 2000],
    ]);
    expect(await store.totals(NOW_MS)).toMatchObject({
      reads: 1,
      rejected: 1201,
      lostReads: 7,
      readers: [{ rejected: 1201, lostReads: 7 }],
    });
  });

  it('rejects new tags past the limit, and goes on storing known ones', async () => {
    await commit([read({ epc: 'B' })]);
    const reads = ['A', 'B', 'C'].map((epc) => read({ epc, antenna: 2 }));
    expect(await commit(reads, { maxTags: 2 })).toMatchObject({ stored: 2, rejected: 1 });
    expect((await store.totals(NOW_MS)).tags).toBe(2);
    expect((await store.rejects()).items[0].reason).toContain('limits.tags');
  });

  it("gives a reader's rate by arrival, and lets it fall to nothing", async () => {
    for (let second = 0; second < 25; second++) {
      await commit(
        [0, 1, 2].map((i) => read({ timeUs: 3 * second + i })),
        { arrivalMs: NOW_MS + 1000 * second },
      );
    }
    expect((await store.totals(NOW_MS + 25_000)).readers[0].readsPerS).toBe(3);
    expect((await store.totals(NOW_MS + 45_000)).readers[0].readsPerS).toBe(0);
  });

  it('stores nothing of a batch that fails', async () => {
    await expect(commit([read(), read({ reader: 'z', timeUs: null as never })])).rejects.toThrow();
    expect(await store.totals(NOW_MS)).toMatchObject({ reads: 0, tags: 0 });
    expect(await commit([read()])).toMatchObject({ stored: 1 });
  });

  it('stores each read once when two connections commit overlapping batches', async () => {
    const other = await openStore(store.location);
    const batch = (from: number) =>
      Array.from({ length: 200 }, (_, i) => read({ epc: String(i % 40), timeUs: from + i }));
    const commits = [0, 40, 80, 120].flatMap((from) => [
      commit(batch(from)),
      other.commit({ reads: batch(from).reverse(), arrivalMs: NOW_MS }),
    ]);
    expect((await Promise.all(commits)).reduce((sum, { stored }) => sum + stored, 0)).toBe(320);
    expect(await store.totals(NOW_MS)).toMatchObject({ reads: 320, tags: 40 });
    await other.close();
  });

  it('gives a lock to one holder at a time', async () => {
    const lock = await store.tryLock('refit');
    expect(lock?.isHeld()).toBe(true);
    expect(await store.tryLock('refit')).toBeNull();
    await lock?.release();
    const next = await store.tryLock('refit');
    expect(next).not.toBeNull();
    await next?.release();
  });
});
