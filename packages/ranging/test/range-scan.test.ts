import { Random, TURN } from '@tagrange/model/numerics';
import { CHANNEL_PLANS_MHZ, CLUTTER } from '@tagrange/simulator';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compareReads, cutScans, learnCalibration, plotScan, rangeNewest, rangeScan } from '../src';
import { changed, delayed, holds, LIMITS, siteWith, widthM } from './fixtures';

const DISTANCES_M = [1, 1.8, 2.6, 3.4, 4.2, 5];
const scan = siteWith();
const calibration = learnCalibration(
  DISTANCES_M.map((distanceM) => scan(distanceM)),
  {},
);
const range = (one) => rangeScan(one, calibration, {});

describe('a distance', () => {
  it.each([
    ['falling phase', { slopeSign: -1 }],
    ['phase modulo π', { moduloPi: true }],
    ['flips and outliers', { flipRate: 0.3, outlierRate: 0.1 }],
    ['a band with a gap', { channelsMhz: CHANNEL_PLANS_MHZ.fcc.filter((mhz) => mhz < 907.5 || mhz > 915) }],
  ])('is found with %s', (_, options) => {
    const other = siteWith(options);
    const found = rangeScan(
      other(3),
      learnCalibration(
        DISTANCES_M.map((at) => other(at)),
        {},
      ),
      {},
    );
    expect(Math.abs(found.distanceM - 3)).toBeLessThan(0.3);
    expect(holds(found, 3)).toBe(true);
    expect(Math.sign(found.slopeRadPerMhz)).toBe(options.slopeSign ?? 1);
  });

  it('comes from one calibration distance, with a wider interval', () => {
    const found = rangeScan(scan(4.6), learnCalibration([scan(2)], {}), {});
    expect(holds(found, 4.6)).toBe(true);
    expect(widthM(found)).toBeGreaterThan(widthM(range(scan(4.6))));
  });

  it('is less sure without RSSI, for another tag, on a narrow band, and beyond the calibration', () => {
    const one = scan(3);
    const narrow = { ...one, reads: one.reads.filter((read) => read.frequencyMhz > 922) };
    const doubted = [changed(one, () => ({ rssiDbm: null })), scan(3, { epc: 'BB' }), narrow, scan(6.5)];
    for (const other of doubted) {
      expect(holds(range(other), other.distanceM)).toBe(true);
      expect(widthM(range(other))).toBeGreaterThan(widthM(range(one)));
    }
  });

  it('follows the slope when a tag is 15 dB weaker than the calibration tag', () => {
    expect(holds(range(changed(scan(2, { epc: 'BB' }), ({ rssiDbm }) => ({ rssiDbm: rssiDbm - 15 }))), 2)).toBe(true);
  });

  it('depends on no name or date, survives storage, and matches its posterior', () => {
    const one = scan(3, { epc: 'BB' });
    const found = range(one);
    const later = changed({ ...one, epc: 'CC' }, ({ timeUs }) => ({ timeUs: timeUs + 1e12 }));
    expect(rangeScan(later, JSON.parse(JSON.stringify({ model: calibration.model })), {})).toEqual(found);
    const { startM, stepM, mass } = found.posterior;
    const inside = mass.filter((_, i) => holds(found, startM + i * stepM));
    expect(inside.reduce((a, b) => a + b)).toBeCloseTo(0.95, 1);
  });

  it('has the slope that physics gives, with no calibration', () => {
    const empty = siteWith({ clutter: CLUTTER.none });
    const [near, far] = [1, 6].map((distanceM) => rangeScan(empty(distanceM), null, {}));
    expect(near).toMatchObject({ status: 'uncalibrated', distanceM: null, intervalM: null });
    expect((far.slopeRadPerMhz - near.slopeRadPerMhz) / 5).toBeCloseTo(0.0419, 2);
  });
});

describe('a refusal', () => {
  const one = scan(3);
  const random = new Random(1);
  const wrongTable = new Map(
    CHANNEL_PLANS_MHZ.fcc.map((mhz, i) => [mhz, CHANNEL_PLANS_MHZ.fcc[(i * i * 10 + i * 3) % 50]]),
  );
  it.each([
    ['one read', { ...one, reads: one.reads.slice(0, 1) }, 'too-few-channels', /one channel/],
    ['one channel', changed(one, () => ({ frequencyMhz: 865.7 })), 'too-few-channels', /hop/],
    ['no phase', changed(one, () => ({ phaseRad: null })), 'no-phase', /phaseAngle/],
    ['no frequency', changed(one, () => ({ frequencyMhz: null })), 'no-phase', /hopTableMhz/],
    ['constant phase', changed(one, () => ({ phaseRad: 1.5 })), 'no-phase', /same on every channel/],
    ['random phase', changed(one, () => ({ phaseRad: TURN * random.uniform() })), 'no-phase', /noise/],
    [
      'a wrong hop table',
      changed(one, (read) => ({ frequencyMhz: wrongTable.get(read.frequencyMhz) })),
      'no-phase',
      /hop table/,
    ],
    ['a walk', scan(0, { path: (s) => [2 + 0.1 * s, 0] }), 'moving', /still/],
    ['a walk within one sweep', scan(0, { path: (s) => [2 + 0.1 * s, 0], durationS: 9 }), 'moving', /still/],
    ['a creep', scan(0, { path: (s) => [2 + 0.002 * s, 0], durationS: 40 }), 'moving', /still/],
    ['a far steeper slope', delayed(one, 25), 'out-of-range', /beyond/],
    ['a far shallower slope', delayed(one, -7), 'out-of-range', /cable/],
  ])('names the cause for %s', (_, damaged, status, reason) => {
    expect(range(damaged)).toMatchObject({ status, distanceM: null, intervalM: null, reads: damaged.reads.length });
    expect(range(damaged).reason).toMatch(reason);
  });

  it('or a sound answer comes back for any reads', () => {
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    const read = fc.record({
      timeUs: fc.nat(3e7),
      frequencyMhz: fc.option(fc.oneof(fc.constantFrom(...CHANNEL_PLANS_MHZ.narrow), between(840, 960))),
      phaseRad: fc.option(between(0, TURN)),
      rssiDbm: fc.option(between(-120, 10)),
    });
    fc.assert(
      fc.property(fc.array(read, { maxLength: 200, size: 'max' }), fc.nat(one.reads.length), (wild, real) => {
        const mixed = { epc: 'AA', reads: [...wild, ...one.reads.slice(0, real)].sort(compareReads) };
        const found = range(mixed);
        expect(found.status === 'ok' ? holds(found, found.distanceM) : found.reason.length > 0).toBe(true);
        const plot = plotScan(mixed, calibration, {});
        expect(JSON.parse(JSON.stringify([found, plot.fit]))).toEqual([found, plot.fit]);
      }),
    );
  });
});

describe('the published estimate', () => {
  function follow(reads, seconds) {
    const heard = reads.filter((read) => read.timeUs <= reads[0].timeUs + seconds * 1e6);
    const scans = cutScans(heard, LIMITS).map(({ from, to }) => ({ epc: 'AA', reads: heard.slice(from, to) }));
    return rangeNewest(scans.at(-1), scans.at(-2) ?? null, calibration, {});
  }

  it('neither jumps nor narrows as one scan of a still tag gives way to the next', () => {
    const { reads } = scan(3, { durationS: 400 });
    const settled = follow(reads, 30);
    for (const seconds of [119, 120.5, 122, 125, 135, 241, 245, 399]) {
      const found = follow(reads, seconds);
      expect(Math.abs(found.distanceM - settled.distanceM)).toBeLessThan(0.1);
      expect(widthM(found)).toBeGreaterThan(0.7 * widthM(settled));
    }
  });

  it.each([40, 119.5, 121])('follows a tag moved after %d s within two sweeps', (movedS) => {
    const reads = [...scan(2, { atS: 0, durationS: movedS }).reads, ...scan(4.4, { atS: movedS }).reads];
    expect(Math.abs(follow(reads, movedS + 20).distanceM - 4.4)).toBeLessThan(0.4);
  });
});

it('plots the fit through the reads, and marks the flipped ones', () => {
  const { reads, fit } = plotScan(siteWith({ flipRate: 0.2, slopeSign: -1 })(3), null, {});
  const share = (kind) => reads.filter((read) => read.kind === kind).length / reads.length;
  expect(share('flipped')).toBeCloseTo(0.2, 1);
  expect(share('outlier')).toBeLessThan(0.05);
  expect(fit.at(-1).phaseRad).toBeLessThan(fit[0].phaseRad - TURN);
});
