import { simulateSite } from '@tagrange/simulator';
import { expect, it } from 'vitest';
import { cutScans, fitCalibration, rangeNewest, rangeScan } from '../src';

const site = simulateSite({ seed: 3, clutter: 0.1, tagSpread: 0 });
const scanAt = (distanceM, startS, durationS) =>
  site.scan({ epc: 'A1', distanceM, startUs: 1e6 * (1.7e9 + startS), durationS });
const points = [1, 2.5, 4, 6].map((distanceM) => ({ epc: 'A1', distanceM, reads: scanAt(distanceM, -100, 12) }));
const calibration = fitCalibration(points, {});

it('gives a moved tag its new distance before there are reads enough to cut its scan', () => {
  const reads = [...scanAt(1.5, 0, 30), ...scanAt(5, 30, 1.6)];
  expect(cutScans(reads, { pauseS: 30, maxLengthS: 120 })).toHaveLength(1);
  expect(rangeScan({ epc: 'A1', reads }, calibration, {}).intervalM[1]).toBeLessThan(3);

  const { intervalM, warnings, ...estimate } = rangeNewest({ epc: 'A1', reads }, null, calibration, {});
  expect(intervalM[0]).toBeGreaterThan(2);
  expect(intervalM[0]).toBeLessThan(5);
  expect(intervalM[1]).toBeGreaterThan(5);
  expect(warnings).toEqual([expect.stringContaining('just been moved')]);
  expect(estimate.reads).toBe(reads.length);
});

it('keeps all the reads of a tag that was only nudged', () => {
  const scan = { epc: 'A1', reads: [...scanAt(3, 0, 30), ...scanAt(3.04, 30, 1.6)] };
  expect(rangeNewest(scan, null, calibration, {})).toEqual(rangeScan(scan, calibration, {}));
});
