import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { CHANNEL_PLANS_MHZ, simulateSite } from '@tagrange/simulator';
import { describe, expect, it } from 'vitest';
import { dataDir, lacksRealData } from '../../../test/support/needs';
import { openRecording } from '../../readers/src';
import { compareReads, cutScans, rangeNewest, rangeScan } from '../src';
import { mendStraddlers } from '../src/hops/straddlers';
import { groupBy } from '../src/statistics';
import { changed, LIMITS, siteWith } from './fixtures';

const SEEDS = [1, 2, 3, 4, 5, 6, 7, 8];
const { fcc } = CHANNEL_PLANS_MHZ;
const range = (reads) => rangeScan({ epc: 'AA', reads }, null, {});
const statusesOf = (reads) => cutScans(reads, LIMITS).map(({ from, to }) => range(reads.slice(from, to)).status);
const indexed = (read) => ({ frequencyMhz: null, channelIndex: 1 + fcc.indexOf(read.frequencyMhz) });
const wrongTable = simulateSite({ seed: 99 }).hopTableMhz;
const misordered = (read) => ({ frequencyMhz: wrongTable[fcc.indexOf(read.frequencyMhz)] });

/** One report for each two replies, with the channel of the first and the rest from the second. */
function gathered(reads) {
  return reads.flatMap((read, i) => (i % 2 ? { ...read, frequencyMhz: reads[i - 1].frequencyMhz } : []));
}

describe('reports that straddle a hop', () => {
  it.each(SEEDS)('go back to their own channel, with seed %d', (seed) => {
    const { reads } = siteWith({ seed, readsPerS: 14 })(3);
    const truths = reads.filter((_, i) => i % 2);
    const misplaced = (reports) => reports.filter((read, i) => read.frequencyMhz !== truths[i].frequencyMhz).length;
    expect(misplaced(mendStraddlers(gathered(reads)))).toBeLessThan(misplaced(gathered(reads)) / 2);
    expect(range(gathered(reads)).slopeRadPerMhz).toBeCloseTo(range(reads).slopeRadPerMhz, 1);
  });

  it.each(SEEDS)('are not found where there are none, with seed %d', (seed) => {
    const { reads } = siteWith({ seed, readsPerS: 7 })(3);
    expect(mendStraddlers(reads)).toBe(reads);
  });
});

describe('a still tag', () => {
  it.each(SEEDS)('is not moving when people push its phase and level about, with seed %d', (seed) => {
    const sway = ({ timeUs }) => Math.sin(timeUs / 1e6 + seed);
    const scan = changed(siteWith({ seed })(3, { durationS: 18 }), (read) => ({
      phaseRad: (read.phaseRad + 0.3 * sway(read) + 2 * Math.PI) % (2 * Math.PI),
      rssiDbm: read.rssiDbm + 1.5 * sway(read),
    }));
    expect(statusesOf(scan.reads)).toEqual(['uncalibrated']);
  });

  it.each([9, 25])('names a wrong or missing hop table after %d s', (durationS) => {
    for (const seed of SEEDS) {
      const scan = siteWith({ seed })(3, { durationS });
      for (const change of [misordered, indexed]) {
        expect(range(changed(scan, change).reads)).toMatchObject({
          status: 'no-phase',
          reason: expect.stringMatching(/hop table.*tagrange hop-table/),
        });
      }
    }
  });
});

it.each(SEEDS)('a reader that changes its hop order in the middle of a scan moves no tag, with seed %d', (seed) => {
  const { reads } = siteWith({ seed })(3, { durationS: 30 });
  for (const atS of [3, 6, 9, 14]) {
    const isLater = ({ timeUs }) => timeUs > reads[0].timeUs + atS * 1e6;
    const mixed = reads.map((read) => ({
      ...read,
      channelIndex: indexed(read).channelIndex,
      ...(isLater(read) && misordered(read)),
    }));
    const statuses = statusesOf(mixed);
    expect([statuses.includes('moving'), statuses.at(-1)]).toEqual([false, 'no-phase']);
  }
});

it('a wrong table is still named just after a long scan was cut for its length', () => {
  const { reads } = changed(siteWith()(3, { durationS: 123 }), misordered);
  const [previous, young] = cutScans(reads, LIMITS).map(({ from, to }) => ({
    epc: 'AA',
    reads: reads.slice(from, to),
  }));
  expect(rangeNewest(young, previous, null, {}).reason).toContain('hop table is wrong');
});

describe('a moving tag', () => {
  const walk = (seed) => siteWith({ seed })(0, { path: (s) => [2 + 0.3 * s, 0], durationS: 4 });

  it.each([
    [
      'on one channel',
      (seed) => siteWith({ seed, channelsMhz: [865.7] })(0, { path: (s) => [2 + 0.3 * s, 0], durationS: 2 }),
    ],
    ['without a hop table', (seed) => changed(walk(seed), indexed)],
    ['under a wrong hop table', (seed) => changed(walk(seed), misordered)],
    ['for one second', (seed) => ({ reads: walk(seed).reads.slice(0, 30) })],
  ])('is caught %s', (_, scanWith) => {
    expect(SEEDS.map((seed) => range(scanWith(seed).reads).status)).toEqual(SEEDS.map(() => 'moving'));
  });

  it('is mostly caught when it jumps a metre in its first sweep', () => {
    const jumps = SEEDS.map((seed) => siteWith({ seed })(0, { path: (s) => [s < 5 ? 2 : 3.03, 0], durationS: 9 }));
    expect(jumps.filter(({ reads }) => range(reads).status === 'moving').length).toBeGreaterThanOrEqual(7);
  });
});

describe.skipIf(lacksRealData())('in real recordings', () => {
  async function linksIn(folder, pattern) {
    const links = [];
    for (const file of readdirSync(join(dataDir, folder)).filter((name) => pattern.test(name))) {
      const reads = [];
      for await (const batch of (await openRecording(join(dataDir, folder, file))).batches())
        reads.push(...batch.reads);
      links.push(...groupBy(reads.sort(compareReads), ({ epc, antenna, placeM }) => `${epc} ${antenna} ${placeM}`));
    }
    return links;
  }
  const shareOf = (links, test) => links.filter((statuses) => statuses.some(test)).length / links.length;

  it('few still tags in a busy room are called moving, or refused', async () => {
    const links = (await linksIn('room', /csv$/)).map(statusesOf);
    expect(shareOf(links, (status) => status === 'moving')).toBeLessThanOrEqual(0.02);
    expect(shareOf(links, (status) => status === 'uncalibrated')).toBeGreaterThan(0.93);
  }, 60_000);

  it('a disturbed log, a lap on one channel and walks without a hop table are moving', async () => {
    expect((await linksIn('path', /126cm/)).map(statusesOf)).toContainEqual(['moving', 'uncalibrated']);
    expect((await linksIn('circle', /csv$/)).map(statusesOf)).toEqual(Array(4).fill(['moving']));
    const walks = (await linksIn('walks', /^Move/)).map(statusesOf);
    expect(shareOf(walks, (status) => status === 'moving')).toBeGreaterThan(0.4);
  });
});
