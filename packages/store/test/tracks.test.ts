import { expect, it } from 'vitest';
import { onEachDatabase } from '../../../test/support/databases';
import { openStore } from '../src';
import { NOW_MS } from './reads';

const points = [
  { time: '2026-03-01T08:00:00.000Z', positionM: [1, 2], radius95M: 0.3, velocityMps: [0, 1], moving: true },
];

onEachDatabase((newDatabase) => {
  it('keeps one stir and one trail for a tag, and prunes each by its own age', async () => {
    const store = await openStore(await newDatabase());
    const { tracks } = store;
    try {
      for (const [epc, atMs] of [
        ['A1', NOW_MS - 9000],
        ['B2', NOW_MS - 9000],
        ['B2', NOW_MS],
      ]) {
        await tracks.stir([{ epc, timeUs: 1000 * atMs }], atMs);
        await tracks.keepTrails([{ epc, points }], atMs);
      }
      await tracks.prune(NOW_MS - 1000, NOW_MS - 10_000);
      expect(await tracks.stirredSince(0, 9)).toEqual([{ epc: 'B2', timeUs: 1000 * NOW_MS, stirredMs: NOW_MS }]);
      expect(await tracks.trailsSince(0)).toHaveLength(2);
      await tracks.prune(0, NOW_MS - 1000);
      expect(await tracks.trailsOf(['A1', 'B2'])).toEqual([{ epc: 'B2', points }]);
    } finally {
      await store.close();
    }
  });
});
