import { CHANNEL_PLANS_MHZ, CLUTTER } from '@tagrange/simulator';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { cutScans, rangeScan, SCAN_LOOKAHEAD_S } from '../src';
import { LIMITS, START_US, siteWith } from './fixtures';

const bare = (seconds, distanceM = null) => ({
  timeUs: seconds * 1e6,
  frequencyMhz: null,
  phaseRad: null,
  rssiDbm: null,
  distanceM,
});
const startsS = (reads) => cutScans(reads, LIMITS).map(({ from }) => (reads[from].timeUs - START_US) / 1e6);

it('cuts at a pause of 30 s, a new distance and the maximum length', () => {
  const lengths = (reads) => cutScans(reads, LIMITS).map(({ from, to }) => to - from);
  expect(lengths([])).toEqual([]);
  expect(lengths([0, 29.9, 59.9].map((seconds) => bare(seconds)))).toEqual([2, 1]);
  expect(lengths([bare(0), bare(1, 2), bare(2, 2), bare(3, 3)])).toEqual([1, 2, 1]);
  expect(lengths(Array.from({ length: 200 }, (_, seconds) => bare(seconds)))).toEqual([121, 79]);
});

it.each([
  ['a harsh room', { clutter: CLUTTER.lab, dwellNoiseRad: 0.15 }],
  ['flips and outliers', { flipRate: 0.3, outlierRate: 0.1 }],
  ['four long dwells', { channelsMhz: CHANNEL_PLANS_MHZ.etsi, dwellS: 4 }],
])("leaves a still tag's scan whole with %s", (_, options) => {
  for (let seed = 0; seed < 10; seed++) {
    expect(cutScans(siteWith({ seed, ...options })(4, { durationS: 110 }).reads, LIMITS)).toHaveLength(1);
  }
});

it.each([7, 25, 70])('cuts where the tag is moved after %d s', (movedS) => {
  const scan = siteWith();
  const starts = startsS([
    ...scan(2, { atS: 0, durationS: movedS }).reads,
    ...scan(3.3, { atS: movedS, durationS: 30 }).reads,
  ]);
  expect(starts).toHaveLength(2);
  expect(Math.abs(starts[1] - movedS)).toBeLessThan(1.5);
});

it('cuts just at a pause in which the tag was moved, and leaves one in which it was not', () => {
  for (let seed = 0; seed < 8; seed++) {
    const scan = siteWith({ seed, readsPerS: 4, clutter: CLUTTER.office });
    const [before, still, moved] = [scan(2, { atS: 0 }), scan(2, { atS: 32 }), scan(2.6 + seed / 50, { atS: 32 })];
    expect(cutScans([...before.reads, ...still.reads], LIMITS)).toHaveLength(1);
    expect(cutScans([...before.reads, ...moved.reads], LIMITS).map(({ from }) => from)).toEqual([
      0,
      before.reads.length,
    ]);
  }
});

it('sets a walk apart from the stays before and after it', () => {
  const path = (elapsedS) => [2 + 0.2 * Math.min(15, Math.max(0, elapsedS - 30)), 0];
  const { reads } = siteWith()(0, { path, atS: 0, durationS: 75 });
  const statuses = cutScans(reads, LIMITS).map(
    ({ from, to }) => rangeScan({ epc: 'AA', reads: reads.slice(from, to) }, null, {}).status,
  );
  expect(statuses).toEqual(['uncalibrated', 'moving', 'uncalibrated']);
});

it('settles each cut within the lookahead, and restarts from any scan', () => {
  const stay = fc.record({
    distanceM: fc.double({ min: 1, max: 6, noNaN: true }),
    durationS: fc.integer({ min: 2, max: 90 }),
    gapS: fc.constantFrom(0, 0, 5, 40),
  });
  fc.assert(
    fc.property(fc.array(stay, { minLength: 1, maxLength: 6 }), fc.nat(), (stays, pick) => {
      const scan = siteWith({ readsPerS: 8 });
      let atS = 0;
      const reads = stays.flatMap(({ distanceM, durationS, gapS }) => {
        atS += durationS + gapS;
        return scan(distanceM, { atS: atS - durationS, durationS }).reads;
      });
      const scans = cutScans(reads, LIMITS);
      const { from, to } = scans[pick % scans.length];
      const horizonUs = reads[to - 1].timeUs + (LIMITS.pauseS + SCAN_LOOKAHEAD_S) * 1e6;
      const seen = reads.slice(from).filter((read) => read.timeUs <= horizonUs);
      expect(cutScans(seen, LIMITS)[0]).toEqual({ from: 0, to: to - from });
    }),
    { numRuns: 40 },
  );
});
