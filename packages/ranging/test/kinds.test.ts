import { describe, expect, it } from 'vitest';
import { compareTags, learnCalibration, rangeScan, upgraded } from '../src';
import { untaughtAmong } from '../src/calibration/surroundings';
import { changed, delayed, holds, siteWith, widthM } from './fixtures';

const DISTANCES_M = [0.6, 1.1, 1.6, 2.1, 2.6, 3.1];
const settings = { kinds: [{ name: 'Bottle', epcPrefixes: ['B0'] }] };
/** Two serial numbers of one GS1 product. */
const CANS = ['3074257BF7194E4000001A85', '3074257BF7194E4000001A86'];

const scan = siteWith({ tagSpread: 0 });
const detuned = (one) => changed(delayed(one, 0.7), ({ rssiDbm }) => ({ rssiDbm: rssiDbm - 8 }));
const onWater = (distanceM, epc) => detuned(scan(distanceM, { epc }));
const walk = DISTANCES_M.map((distanceM) => scan(distanceM));
const plain = learnCalibration(walk, settings);
const taught = learnCalibration([...walk, onWater(1.3, 'B001')], settings);

describe('a tag that is 0.7 m and 8 dB off the calibration tag', () => {
  const bottle = onWater(2, 'B002');
  const before = rangeScan(bottle, plain, settings);

  it('is inside its interval before its kind is taught, and says that it was not', () => {
    expect(before).toMatchObject({ status: 'ok', kind: 'Bottle', taught: 'none' });
    expect(holds(before, 2)).toBe(true);
    expect(widthM(before)).toBeGreaterThan(1.5 * widthM(rangeScan(scan(2), plain, settings)));
  });

  it('is taught by one scan of another tag of its kind, which is not taken for a mistake', () => {
    const after = rangeScan(bottle, taught, settings);
    expect(taught.suspects).toEqual([]);
    expect(after.taught).toBe('kind');
    expect(Math.abs(after.distanceM - 2)).toBeLessThan(Math.abs(before.distanceM - 2) / 3);
    expect(widthM(after)).toBeLessThan(0.7 * widthM(before));
    expect(rangeScan(onWater(2, 'B001'), taught, settings).taught).toBe('tag');
    expect(rangeScan(onWater(2, 'C001'), taught, settings)).toMatchObject({ kind: null, taught: 'none' });
  });

  it('is taught by its GS1 product code with no kind listed', () => {
    const found = rangeScan(onWater(2, CANS[1]), learnCalibration([...walk, onWater(1.3, CANS[0])], {}), {});
    expect(found).toMatchObject({ kind: 'GTIN 80614141123458', taught: 'kind' });
    expect(Math.abs(found.distanceM - 2)).toBeLessThan(0.2);
  });

  it('is taught at another antenna, if the two have measured a kind in common', () => {
    const other = siteWith({ tagSpread: 0, seed: 8, cableM: 11 });
    const rangeThere = (calibrationEpc) => {
      const points = DISTANCES_M.map((distanceM) => other(distanceM, { epc: calibrationEpc }));
      const learned = learnCalibration(points, settings, [compareTags(taught.model)]);
      return rangeScan(detuned(other(2, { epc: 'B002' })), learned, settings);
    };
    const [linked, apart] = [rangeThere('AA'), rangeThere('DD')];
    expect([linked.taught, apart.taught]).toEqual(['kind', 'none']);
    expect(holds(linked, 2)).toBe(true);
    expect(Math.abs(linked.distanceM - 2)).toBeLessThan(Math.abs(apart.distanceM - 2) / 2);
  });

  it('is covered by a calibration in the format that had no kinds', () => {
    const { comparisons: _, ...model } = plain.model;
    const curves = Object.entries(model.curves).map(([view, { points, settings: today }]) => {
      const { kindSlopeM: _m, kindLevelDb: _db, slopeScatterPerM: _perM, ...rest } = today;
      return [view, { spots: points, settings: { ...rest, tagSlopeM: 0.1, tagLevelDb: 2 } }];
    });
    const stored = upgraded({ model: { ...model, format: 1, curves: Object.fromEntries(curves) } });
    expect(rangeScan(bottle, stored, settings).distanceM).toBeCloseTo(before.distanceM, 1);
    expect(holds(rangeScan(bottle, stored, settings), 2)).toBe(true);
  });
});

it("narrows an unseen tag's interval where the site's own tags prove alike, and only there", () => {
  const widthAfter = (make) => {
    const others = Array.from({ length: 8 }, (_, i) => make(scan(0.8 + 0.25 * i, { epc: `E${i}` }), i));
    return widthM(rangeScan(scan(2, { epc: 'FF' }), learnCalibration([...walk, ...others], {}), {}));
  };
  const alike = widthAfter((one) => one);
  expect(alike).toBeLessThan(0.75 * widthM(rangeScan(scan(2, { epc: 'FF' }), plain, {})));
  expect(alike).toBeLessThan(0.75 * widthAfter((one, i) => (i % 2 ? detuned(one) : one)));
});

it('names the kinds whose measurement would narrow the most intervals', () => {
  const epcs = ['AA', 'FF', ...CANS, 'B001', 'B002', 'B003'];
  expect(untaughtAmong(epcs, plain.model, settings)).toEqual([
    { kind: 'Bottle', tags: 3, epc: 'B001' },
    { kind: 'GTIN 80614141123458', tags: 2, epc: CANS[0] },
  ]);
  expect(untaughtAmong(epcs, taught.model, settings).map(({ tags }) => tags)).toEqual([2]);
});
