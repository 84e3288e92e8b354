import { formatTime, type Read } from '@tagrange/contract';
import { expect, it } from 'vitest';
import { onEachDatabase } from '../../../test/support/databases';
import { newest, openTestSite, START_MS, scanAt, type TestSite, WALKED_TAG, walk } from './fixture';

const DAY_MS = 86_400_000;
const YEAR_2000_S = (Date.UTC(2000, 0) - START_MS) / 1000;
const sweep = (atS: number, epc = 'A1') => scanAt(atS, { epc, distanceM: 2 });

async function hearLater(site: TestSite, afterS: number, reads: Read[]) {
  site.clock.ms += 1000 * afterS;
  await site.hear(reads);
  return newest(site, reads[0].epc);
}

async function prune(site: TestSite, beforeMs: number): Promise<void> {
  await site.status({ fresh: true });
  await site.store.prune({ readsBeforeMs: beforeMs, rejectsBeforeMs: beforeMs }, site.now());
}

onEachDatabase((newDatabase) => {
  it('takes the scan being heard for the newest when a clock jumps, and not when reads are only late', async () => {
    const site = await openTestSite(await newDatabase());
    const cases = [
      { epc: '01', timesS: [0, YEAR_2000_S], newest: 1 },
      { epc: '02', timesS: [YEAR_2000_S, 0], newest: 1 },
      { epc: '03', timesS: [5 * 3600, 0], newest: 1 },
      { epc: '04', timesS: [0, 5 * 3600], newest: 1 },
      { epc: '05', timesS: [0, -3600], newest: 0 },
      { epc: '06', timesS: [YEAR_2000_S + 600, YEAR_2000_S], newest: 0 },
      { epc: '07', timesS: [5 * 3600, 4 * 3600], newest: 0 },
    ];
    for (const { epc, timesS, newest } of cases) {
      const scans = timesS.map((atS) => sweep(atS, epc));
      await hearLater(site, 1, scans[0]);
      const { start } = await hearLater(site, 1, scans[1]);
      expect([epc, start]).toEqual([epc, formatTime(scans[newest][0].timeUs)]);
    }
  });

  it('follows a clock that was put back an hour, once its reads keep coming', async () => {
    const site = await openTestSite(await newDatabase());
    await hearLater(site, 0, sweep(0));
    const reads = scanAt(-3600, { distanceM: 2, durationS: 12 });
    for (let second = 0; second < 12; second++) {
      site.clock.ms += 1000;
      await site.hear(reads.filter(({ timeUs }) => Math.floor((timeUs - reads[0].timeUs) / 1e6) === second));
    }
    expect((await newest(site)).start).toBe(formatTime(reads[0].timeUs));
    const next = sweep(-3500);
    expect((await hearLater(site, 90, next)).start).toBe(formatTime(next[0].timeUs));
  });

  it('judges staleness by arrival, and a stale estimate keeps its values', async () => {
    const site = await openTestSite(await newDatabase());
    await site.hear([...sweep(YEAR_2000_S, '01'), ...sweep(5 * 3600, '02')]);
    site.clock.ms += 59_000;
    const { items } = await site.estimates({ fresh: true });
    expect(items.map(({ stale }) => stale)).toEqual([false, false]);
    site.clock.ms += 2000;
    expect((await site.estimates()).items).toEqual(items.map((estimate) => ({ ...estimate, stale: true })));
  });

  it('does not take the import of an old recording for a sighting now', async () => {
    const site = await openTestSite(await newDatabase());
    await site.load(sweep(-3600));
    expect(await newest(site)).toMatchObject({ stale: true, slopeRadPerMhz: expect.any(Number) });
  });

  it('prunes by arrival, and never measured reads', async () => {
    const site = await openTestSite(await newDatabase());
    const [measured, kept] = [walk(), sweep(YEAR_2000_S, '02')];
    await site.load(measured);
    await site.hear([...sweep(400 * 86_400, '01'), ...sweep(0, WALKED_TAG)]);
    await site.store.commit({ reads: [], rejects: [{ source: 't', reason: 'r', text: 'x' }], arrivalMs: START_MS });
    await hearLater(site, 40 * 86_400, kept);
    await prune(site, START_MS + DAY_MS);

    expect(await site.status({ fresh: true })).toMatchObject({
      reads: measured.length + kept.length,
      scans: 4,
      measuredScans: 3,
    });
    expect((await site.estimates({ fresh: true })).items.map(({ epc }) => epc)).toEqual(['02']);
    expect((await site.rejects()).total).toBe(0);

    await site.store.outbox.markPublished(await site.store.outbox.waiting(0, 100));
    await prune(site, START_MS + DAY_MS);
    expect((await site.status()).tags).toBe(2);
    expect((await hearLater(site, 1, sweep(0, '01'))).stale).toBe(false);
  });

  it("prunes a tag's old scans without fitting it again", async () => {
    const site = await openTestSite(await newDatabase());
    await hearLater(site, 0, sweep(0));
    const estimate = await hearLater(site, 40 * 86_400, sweep(40 * 86_400));
    await prune(site, START_MS + DAY_MS);
    expect(await site.store.links.countPending()).toBe(0);
    expect((await site.history()).items).toMatchObject([{ start: estimate.start }]);
  });

  it('spares reads that were measured, or arrived, after their scan was cut', async () => {
    const site = await openTestSite(await newDatabase());
    const reads = sweep(0);
    await hearLater(site, 0, reads.slice(1));
    site.clock.ms += 40 * DAY_MS;
    await site.load([reads[0], ...reads.slice(-50).map((read) => ({ ...read, distanceM: 2 }))]);
    await site.store.prune({ readsBeforeMs: START_MS + DAY_MS, rejectsBeforeMs: 0 }, site.now());
    expect(await site.status({ fresh: true })).toMatchObject({ reads: 51, scans: 2, measuredScans: 1 });
  });
});
