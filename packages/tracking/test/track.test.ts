import { expectedSignal, fitCalibration } from '@tagrange/ranging';
import { simulateSite } from '@tagrange/simulator';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { LiveTrack, trackOf } from '../src';
import { along, START_US, secondsOf, through } from './support';

const outAndBack = through([2, 1.5], [5, 2.4], [6, 2.4], [8, 2]);
const worstMiss = (points, distanceAt) =>
  Math.max(...points.map((point) => Math.abs(point.displacementM - distanceAt(secondsOf(point)) + distanceAt(0))));
const isHeld = ({ displacementM }) => displacementM !== null;

describe('a track', () => {
  it.each([
    ['a phase that rises', {}],
    ['a phase that falls', { slopeSign: -1 }],
    ['half-turn flips', { flipRate: 0.15 }],
    ['a phase modulo π', { moduloPi: true }],
    ['four European channels', { channelsMhz: [865.7, 866.3, 866.9, 867.5] }],
    ['one frequency, on which the phase rises', { channelsMhz: [920.625] }],
    ['one frequency, on which the phase falls', { channelsMhz: [920.625], slopeSign: -1 }],
  ])('follows a tag through %s, with no calibration', (_, options) => {
    const { points } = trackOf(along(outAndBack, 10, options), null);
    const held = points.filter(isHeld);
    expect(held.length).toBeGreaterThan(0.95 * points.length);
    expect(worstMiss(held, outAndBack)).toBeLessThan(0.025);
    const cruising = held.filter((point) => Math.abs(secondsOf(point) - 3.5) < 1);
    expect(cruising.length).toBeGreaterThanOrEqual(8);
    for (const { velocityMps, distanceM } of cruising)
      expect([velocityMps, distanceM]).toEqual([expect.closeTo(0.3, 1), null]);
  });

  it('holds a still tag still among strong echoes, for longer than it remembers', () => {
    const { points, passage } = trackOf(
      along(() => 3, 60, { clutter: 0.6, readsPerS: 20 }),
      null,
    );
    expect(passage).toBe('stayed');
    expect(worstMiss(points, () => 3)).toBeLessThan(0.01);
    expect(Math.max(...points.slice(1).map((point, i) => secondsOf(point) - secondsOf(points[i])))).toBeLessThan(2);
  });

  it('says that it lost the phase in a gap, even if the tag came back at the same phase, and then starts again', () => {
    const distanceAt = through([5, 1.5], [7, 1.5 + 6 * 0.1638], [12, 1.5 + 6 * 0.1638], [14, 3]);
    const reads = along(distanceAt, 15).filter(({ timeUs }) => Math.abs(timeUs - START_US - 6e6) > 1.2e6);
    const { points } = trackOf(reads, null);
    const [lost, ...after] = points.filter((point) => secondsOf(point) > 6);
    expect(lost).toMatchObject({ displacementM: null, velocityMps: null, losses: 1 });
    const held = after.filter(isHeld);
    expect(held.at(-1).displacementM - held[0].displacementM).toBeCloseTo(3 - distanceAt(8), 1);
    expect(Math.abs(held.at(-1).displacementM - 1.5)).toBeLessThan(0.5);
  });

  it('never slips a turn in silence, at up to 2 m/s and down to five reads a second', () => {
    const cases = fc.record({
      seed: fc.nat(999),
      readsPerS: fc.integer({ min: 5, max: 40 }),
      speedMps: fc.double({ min: 0.2, max: 2, noNaN: true }),
    });
    fc.assert(
      fc.property(cases, ({ speedMps, ...options }) => {
        const distanceAt = through([3, 1], [3 + 1.5 / speedMps, 2.5]);
        const held = trackOf(along(distanceAt, 5 + 1.5 / speedMps, options), null).points.filter(isHeld);
        for (const losses of new Set(held.map((point) => point.losses))) {
          const misses = held
            .filter((point) => point.losses === losses)
            .map((point) => point.displacementM - distanceAt(secondsOf(point)));
          expect(Math.max(...misses) - Math.min(...misses)).toBeLessThan(0.06);
        }
      }),
      { numRuns: 25, endOnFailure: true },
    );
  });

  it('doubts the turn where an echo cancels the direct path on one frequency', () => {
    const distanceAt = through([0, 1], [8, 2.6]);
    const reads = along(distanceAt, 8, { channelsMhz: [920.625], clutter: 0 }).map((read) => {
      // An echo that just outgrows the direct path, while the two are opposed.
      const timeS = (read.timeUs - START_US) / 1e6;
      const [strength, angle] = [1.05 * Math.exp(-((timeS - 4) ** 2)), Math.PI - 4 * (timeS - 4)];
      const [real, imaginary] = [1 + strength * Math.cos(angle), strength * Math.sin(angle)];
      const phaseRad = (read.phaseRad + Math.atan2(imaginary, real) + 2 * Math.PI) % (2 * Math.PI);
      return { ...read, phaseRad, rssiDbm: read.rssiDbm + 20 * Math.log10(Math.hypot(real, imaginary)) };
    });
    const { points } = trackOf(reads, null);
    const lostS = points.filter((point) => !isHeld(point)).map(secondsOf);
    expect(lostS.length).toBeGreaterThan(0);
    for (const timeS of lostS) expect(Math.abs(timeS - 4)).toBeLessThan(1);
  });

  it('counts the turns of an abrupt start', () => {
    const distanceAt = through([3, 1], [3.96, 2.5]);
    for (let seed = 120; seed < 130; seed++) {
      const last = trackOf(along(distanceAt, 6, { seed, readsPerS: 23 }), null).points.at(-1);
      if (last.losses === 0) expect(last.displacementM).toBeCloseTo(1.5, 1);
    }
  });

  it('gives next to no displacement for phases that are noise, and none without a frequency', () => {
    const { points } = trackOf(
      along(() => 2, 10, { outlierRate: 1 }),
      null,
    );
    expect(points.filter(isHeld).length).toBeLessThan(0.05 * points.length);
    const bare = along(through([0, 0.6], [6, 3]), 6).map((read) => ({ ...read, frequencyMhz: null }));
    expect(trackOf(bare, null).points.some(isHeld)).toBe(false);
    expect(trackOf(bare, null).passage).toBe('went-away');
  });

  it.each([
    ['approached', through([1, 2.5], [4, 1.5])],
    ['went-away', through([1, 1.5], [2, 1.6])],
    ['passed', (timeS) => Math.hypot(1, 0.6 * (timeS - 2.5))],
  ])('says that a tag %s', (passage, distanceAt) => {
    expect(trackOf(along(distanceAt, 5), null).passage).toBe(passage);
  });

  it('gives the distance with a calibration, live as well as afterwards', async () => {
    const site = simulateSite({ seed: 1, clutter: 0.15 });
    const scans = [1, 2, 3].map((distanceM) => ({
      epc: '3000A1',
      distanceM,
      reads: site.scan({ positionM: [distanceM, 0] }),
    }));
    const ruler = expectedSignal(await fitCalibration(scans, {}), '3000A1');
    const reads = along(outAndBack, 7);
    const live = new LiveTrack(ruler.sign);
    for (let from = 0; from < reads.length; from += 8) live.add(reads.slice(from, from + 8));
    expect(live.newest(ruler).velocityMps).toBeCloseTo(-0.2, 1);
    for (const point of [...trackOf(reads, ruler, ruler.sign).points, live.newest(ruler)]) {
      const [[lowM, highM], trueM] = [point.intervalM, outAndBack(secondsOf(point))];
      expect(Math.abs(point.distanceM - trueM)).toBeLessThan(0.15);
      expect([lowM < trueM, trueM < highM, highM - lowM < 1]).toEqual([true, true, true]);
    }
  });
});
