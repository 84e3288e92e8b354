import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { learnCalibration, rangeNewest, rangeScan } from '../src';
import { changed, holds, siteWith, widthM } from './fixtures';

const scan = siteWith();
const atPower = (one, powerDbm, db = 0) => changed(one, ({ rssiDbm }) => ({ powerDbm, rssiDbm: rssiDbm + db }));
const calibration = learnCalibration(
  [1, 1.8, 2.6, 3.4, 4.2, 5].map((distanceM) => atPower(scan(distanceM), 30)),
  {},
);
const range = (one) => rangeScan(one, calibration, {});
const one = scan(3);

describe('a short look', () => {
  const first = (seconds) => ({
    ...one,
    reads: one.reads.filter(({ timeUs }) => timeUs - one.reads[0].timeUs < seconds * 1e6),
  });

  it('is answered from a few channels, and narrows as reads arrive', () => {
    const found = [0.5, 1.5, 20].map((seconds) => range(first(seconds)));
    expect(found[0].channels).toBeLessThanOrEqual(4);
    expect(found.map((each) => holds(each, 3))).toEqual([true, true, true]);
    expect(widthM(found[1])).toBeLessThan(widthM(found[0]));
    expect(widthM(found[2])).toBeLessThan(widthM(found[1]));
  });

  it('of a stray tag, heard six times, is never confidently wrong', () => {
    const scans = [1.3, 2.2, 3.7, 4.8].map((distanceM) => scan(distanceM, { epc: 'BB01' }));
    const six = fc.uniqueArray(fc.nat(400), { minLength: 6, maxLength: 6 });
    fc.assert(
      fc.property(fc.constantFrom(...scans), six, (stray, picks) => {
        const found = range({ ...stray, reads: stray.reads.filter((_, i) => picks.includes(i)) });
        if (found.status === 'ok') expect(Math.abs(found.distanceM - stray.distanceM)).toBeLessThan(widthM(found));
        else expect(found.status).toBe('too-few-channels');
      }),
    );
  });
});

describe('an RSSI that lies', () => {
  const withoutRssi = range(changed(one, () => ({ rssiDbm: null })));
  const sparse = (everyS) => ({
    ...one,
    reads: scan(3, { durationS: 90 }).reads.filter((_, i) => i % (30 * everyS) === 0),
  });

  it.each([0, -128, -50])('is ignored when it is stuck at %d', (rssiDbm) => {
    const found = range(changed(one, () => ({ rssiDbm })));
    expect(found).toMatchObject({ intervalM: withoutRssi.intervalM, warnings: [expect.stringContaining('stuck')] });
    expect(holds(found, 3)).toBe(true);
  });

  it('is ignored in reports that merge reads across hops, and the setting is named', () => {
    const found = range(changed(sparse(1), () => ({ readCount: 12 })));
    expect(found.warnings).toEqual([expect.stringContaining('enableReadFilter')]);
    expect(holds(found, 3)).toBe(true);
  });

  it('is suspected of merging if it does not repeat on its channel, unless reports come every hop', () => {
    const jumbled = (some) => ({
      ...some,
      reads: some.reads.map((read, i) => ({ ...read, rssiDbm: -55 + ((i * 7) % 9) })),
    });
    expect(range(jumbled(sparse(1))).warnings).toEqual([expect.stringContaining('merge')]);
    expect(range(jumbled(sparse(0.3))).warnings).toEqual([]);
    expect(range(sparse(1)).warnings).toEqual([]);
  });

  it('is corrected for a transmit power that the reads state', () => {
    const found = range(atPower(one, 20, -7));
    expect(found.warnings).toEqual([expect.stringContaining("20 dBm, and the calibration's is 30 dBm")]);
    expect(Math.abs(found.distanceM - range(one).distanceM)).toBeLessThan(0.1);
    expect(widthM(found)).toBeGreaterThan(widthM(range(one)));
    expect(range(atPower(one, 30)).warnings).toEqual([]);
  });

  it('is doubted when it steps while the phase stays', () => {
    const found = rangeNewest(atPower(scan(3), undefined, -8), one, calibration, {});
    expect(found.warnings).toEqual([expect.stringContaining('fell by 8 dB')]);
    expect(holds(found, 3)).toBe(true);
  });
});

it('flags a distance outside the measured ones, on either side', () => {
  const found = [0.4, 3, 7].map((distanceM) => range(scan(distanceM)));
  expect(found.map(({ extrapolated }) => extrapolated)).toEqual([true, false, true]);
  expect([holds(found[0], 0.4), holds(found[2], 7)]).toEqual([true, true]);
});
