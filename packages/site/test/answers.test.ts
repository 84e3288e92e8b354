import { estimateSchema, NotFoundError, statusSchema, UserError } from '@tagrange/contract';
import { expect, it, vi } from 'vitest';
import { onEachDatabase } from '../../../test/support/databases';
import type { Changes } from '../src';
import { ANTENNA, newest, openTestSite, scanAt, walk } from './fixture';

const unknown = [...scanAt(-300, { distanceM: 1.5 }), ...scanAt(-200, { distanceM: 3 })];

onEachDatabase((newDatabase) => {
  it('answers alike whether the import came before or after the refit', async () => {
    const [before, after] = [await openTestSite(await newDatabase()), await openTestSite(await newDatabase())];
    await before.load([...unknown, ...walk()]);
    expect(await newest(before)).toMatchObject({ status: 'uncalibrated', distanceM: null, calibrationId: null });
    expect((await before.history()).items.map(({ status }) => status)).toEqual(['uncalibrated', 'uncalibrated']);
    await before.refit({ trigger: 'command' });
    await after.load(walk());
    await after.refit({ trigger: 'command' });
    await after.load(unknown);

    const estimate = estimateSchema.strict().parse(await newest(before));
    expect(estimate).toMatchObject({ status: 'ok', calibrationId: 1 });
    expect(await newest(after)).toEqual(estimate);
    const history = await before.history();
    expect(await after.history()).toEqual(history);
    expect(history.items.map(({ distanceM }) => distanceM)).toEqual([expect.closeTo(1.5, 0), expect.closeTo(3, 0)]);
    expect(await before.history({ limit: 1, fromNewest: true })).toEqual({ items: [history.items[1]], total: 2 });

    const { posterior, plot } = await before.detail({ epc: 'A1', ...ANTENNA });
    expect(posterior?.mass.reduce((sum, mass) => sum + mass)).toBeCloseTo(1, 4);
    expect(plot.fit.length).toBeGreaterThan(0);
    await expect(before.detail({ epc: 'FF', ...ANTENNA })).rejects.toThrow(NotFoundError);
  });

  it('pages, and searches by EPC or name, taking wildcards for text', async () => {
    const site = await openTestSite(await newDatabase(), 'tags: [{epc: "0C", name: "Blue Pallet"}]');
    await site.hear(['0B12', '0A', '0C'].flatMap((epc) => scanAt(0, { epc, distanceM: 2, durationS: 1 })));
    const find = async (query: object) => {
      const { items, total } = await site.estimates(query);
      return [items.map(({ epc }) => epc), total];
    };
    expect(await find({ limit: 1, offset: 1 })).toEqual([['0B12'], 3]);
    expect(await find({ search: 'b1-2' })).toEqual([['0B12'], 1]);
    expect(await find({ search: 'pallet' })).toEqual([['0C'], 1]);
    expect(await find({ search: '%' })).toEqual([[], 0]);
    expect(await find({ reader: 'si\0m' })).toEqual([[], 0]);
  });

  it('adds nothing, not even rejects, when a file is imported twice', async () => {
    const site = await openTestSite(await newDatabase(), 'readers: [{name: silent}]');
    const batches = [{ reads: unknown, rejects: [{ source: 'log.csv', reason: 'Line 9 is cut off.', text: '30' }] }];
    await site.importBatches(batches);
    const status = statusSchema.parse(await site.status({ fresh: true }));
    expect(status).toMatchObject({
      reads: unknown.length,
      scans: 2,
      rejected: 1,
      readers: [{ name: 'sim' }, { lastReadAt: null }],
    });
    expect(await site.importBatches(batches)).toEqual({
      stored: 0,
      duplicates: unknown.length,
      marked: 0,
      mended: 0,
      rejected: 1,
    });
    expect(await site.status({ fresh: true })).toEqual(status);
  });

  it("follows a running scheduler's fitSettings, and not its own", async () => {
    const service = await openTestSite(await newDatabase(), 'scans: {maxLengthS: 6}');
    await service.scheduling.adoptFitSettings();
    await service.scheduling.reportPresence('one', null);
    const command = await openTestSite(service.store.location);
    await command.load(unknown);
    expect(await command.status({ fresh: true })).toMatchObject({ scans: 4, schedulers: 1 });
    command.clock.ms += 60_000;
    expect(await command.status({ fresh: true })).toMatchObject({ scans: 2, schedulers: 0 });
  });

  it('answers a page from what is stored while nothing can be written', async () => {
    const site = await openTestSite(await newDatabase());
    await site.hear(unknown.slice(0, 100));
    const stored = await site.estimates();
    await site.load(unknown);
    vi.spyOn(site.store, 'storeFit').mockRejectedValue(new UserError('The disk is full.'));
    expect(await site.estimates()).toEqual(stored);
    expect((await site.status()).reads).toBe(unknown.length);
    await expect(site.estimates({ fresh: true })).rejects.toThrow('full');
  });

  it('tells a watcher, once, of what another process changed', async () => {
    const watcher = await openTestSite(await newDatabase());
    const seen: Changes[] = [];
    const stop = watcher.watch((changes) => seen.push(changes));
    const other = await openTestSite(watcher.store.location);
    await other.load([...unknown, ...walk([2])]);
    const estimate = await newest(other);
    await vi.waitUntil(() => seen.length > 0, 60_000);
    await other.refit({ trigger: 'command' });
    await vi.waitUntil(() => seen.some(({ calibrations }) => calibrations), 60_000);
    stop();
    expect(seen.flatMap(({ estimates }) => estimates)).toEqual([estimate]);
  });
});
