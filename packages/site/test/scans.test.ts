import type { Read } from '@tagrange/contract';
import { compareReads, cutScans } from '@tagrange/ranging';
import { ALL_TIME } from '@tagrange/store';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { onEachDatabase } from '../../../test/support/databases';
import { fitLinks } from '../src/fitting/fit-link';
import { readsOfScan } from '../src/fitting/scan-reads';
import { ANTENNA, newest, openTestSite, START_MS, scanAt, type TestSite } from './fixture';

const outline = (reads: Pick<Read, 'timeUs' | 'phaseRad' | 'distanceM'>[]) =>
  reads.map(({ timeUs, phaseRad, distanceM }) => `${timeUs} ${phaseRad} ${distanceM}`).join();

async function expectScansOf(site: TestSite, reads: Read[]): Promise<number> {
  const { epc } = reads[0];
  const estimate = await newest(site, epc);
  const [link] = await site.store.links.find({ epc });
  const stored = await site.store.scans.startingIn(link.id, ALL_TIME);
  const sorted = reads.toSorted(compareReads);
  const expected = cutScans(sorted, site.settings.scans).map(({ from, to }) => sorted.slice(from, to));
  const found = await Promise.all(stored.map((scan) => readsOfScan(site.store, link.id, scan)));
  expect(found.map(outline)).toEqual(expected.map(outline));
  expect(estimate.reads).toBe(expected.at(-1)?.length);
  return expected.length;
}

/** Delivers the pieces in turn, and after some of them cuts scans from what has come so far. */
async function deliver(site: TestSite, pieces: { reads: Read[]; cut: boolean }[]): Promise<void> {
  for (const { reads, cut } of pieces) {
    site.clock.ms += 100;
    await site.hear(reads);
    if (cut) await site.status({ fresh: true });
  }
}

onEachDatabase((newDatabase, kind) => {
  it('cuts late and out-of-order reads into the same scans as ordered ones', async () => {
    const site = await openTestSite(await newDatabase(), 'scans: {pauseS: 30, maxLengthS: 50}');
    const step = fc.record({
      gapS: fc.constantFrom(0, 0, 1, 12, 12, 25, 29.999, 30, 80, 500),
      distanceM: fc.constantFrom(null, null, null, null, null, null, 2),
      piece: fc.nat(5),
    });
    let [round, scans] = [0, 0];
    const cuts = fc.array(fc.boolean(), { minLength: 6, maxLength: 6 });
    await fc.assert(
      fc.asyncProperty(fc.array(step, { minLength: 1, maxLength: 80, size: 'max' }), cuts, async (steps, cutAfter) => {
        const epc = String(++round);
        let timeUs = 1000 * START_MS - 1e11;
        const reads = steps.map(({ gapS, distanceM }, i) => {
          timeUs += Math.round(gapS * 1e6);
          return {
            epc,
            ...ANTENNA,
            timeUs,
            frequencyMhz: null,
            phaseRad: ((i * 37) % 101) / 20,
            rssiDbm: null,
            distanceM,
          };
        });
        await deliver(
          site,
          cutAfter.map((cut, piece) => ({ cut, reads: reads.filter((_, i) => steps[i].piece === piece) })),
        );
        scans += await expectScansOf(site, reads);
      }),
      { numRuns: kind === 'sqlite' ? 100 : 20 },
    );
    expect((await site.status()).scans).toBe(scans);
  });

  it('does so too where the tag moves', async () => {
    const site = await openTestSite(await newDatabase());
    let round = 0;
    const order = fc.shuffledSubarray([0, 1, 2, 3, 4, 5, 6, 7], { minLength: 8 });
    const path = (elapsedS: number): [number, number] => [elapsedS < 50 ? 2 : elapsedS < 110 ? 3.3 : 1.2, 0.5];
    await fc.assert(
      fc.asyncProperty(order, async (pieces) => {
        const reads = scanAt(-200, { epc: String(++round), path, durationS: 160 });
        const size = Math.ceil(reads.length / 8);
        await deliver(
          site,
          pieces.map((piece) => ({ cut: true, reads: reads.slice(piece * size, (piece + 1) * size) })),
        );
        expect(await expectScansOf(site, reads)).toBeGreaterThanOrEqual(3);
      }),
      { numRuns: kind === 'sqlite' ? 4 : 1 },
    );
  });

  if (kind === 'sqlite') {
    it('follows one late read through every cut of a long run', async () => {
      const site = await openTestSite(await newDatabase());
      const blank = { epc: 'A1', ...ANTENNA, frequencyMhz: null, phaseRad: null, rssiDbm: null, distanceM: null };
      const reads = Array.from({ length: 60_000 }, (_, i) => ({ ...blank, timeUs: 1000 * START_MS - 1e10 + 1e5 * i }));
      await deliver(site, [
        { reads: reads.slice(1), cut: true },
        { reads: reads.slice(0, 1), cut: false },
      ]);
      expect(await expectScansOf(site, reads)).toBe(50);
    });
  }

  it('cuts again when the limits change', async () => {
    const site = await openTestSite(await newDatabase());
    await site.load(scanAt(0, { distanceM: 2, durationS: 30 }));
    expect((await site.status({ fresh: true })).scans).toBe(1);
    const stricter = await openTestSite(site.store.location, 'scans: {maxLengthS: 11}');
    expect((await stricter.status({ fresh: true })).scans).toBe(3);
  });

  it('never lets a slow fit replace a newer one, and redoes the fit of a worker that died', async () => {
    const site = await openTestSite(await newDatabase());
    const { links } = site.store;
    const reads = scanAt(0, { distanceM: 2 });
    await site.scheduling.adoptFitSettings();
    await site.hear(reads.slice(0, 100));
    const [linkId] = await links.claimDue(START_MS + 1000, START_MS + 9000, 1);
    const [{ value: slow }] = await fitLinks(site.store, { linkIds: [linkId], cutOnly: false });
    expect(await links.claimDue(START_MS + 8000, START_MS + 20_000, 1)).toEqual([]);
    expect(await links.claimDue(START_MS + 9000, START_MS + 20_000, 1)).toEqual([linkId]);

    await site.hear(reads.slice(100));
    expect((await newest(site)).reads).toBe(reads.length);
    expect(slow?.newest?.estimate.reads).toBe(100);
    expect(await site.store.storeFit(slow as never, { nowMs: START_MS, staleBeforeMs: 0 })).toBe(false);
    expect((await newest(site)).reads).toBe(reads.length);
  });

  it('gives links their turns in the order that they began to wait', async () => {
    const site = await openTestSite(await newDatabase());
    for (const epc of ['C', 'A', 'B', 'C', 'C']) {
      await deliver(site, [
        { reads: scanAt(site.clock.ms - START_MS, { epc, distanceM: 2, durationS: 1 }), cut: false },
      ]);
    }
    const turns = [];
    for (let turn = 0; turn < 4; turn++) {
      for (const id of await site.store.links.claimDue(START_MS + 5000, START_MS + 9000, 1)) {
        turns.push((await site.store.links.state(id))?.epc);
      }
    }
    expect(turns).toEqual(['C', 'A', 'B']);
  });
});
