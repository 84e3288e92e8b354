import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { LIES } from '../bench/accuracy/lies';
import { flipScans, itemScans, labScans, pathScans } from '../bench/accuracy/recordings';
import { lineFitTrialsOf, shiftsM, simulatedSplit, split, trialsOf } from '../bench/accuracy/studies';
import { byThirds, looksAt, nearSplit, taughtPairs, unseenPairs } from '../bench/accuracy/unseen';
import { learnCalibration, rangeScan, scoreOf } from '../packages/ranging/src';
import { scratch, tagrange, tagrangeJson } from './support/command';
import { dataDir, lacksRealData } from './support/needs';

describe.skipIf(lacksRealData())('on the real recordings', () => {
  it('evaluates the lab within 0.42 m, ahead of the simple methods, and draws it', async () => {
    const cwd = scratch();
    await tagrangeJson(['import', join(dataDir, 'lab.csv')], { cwd });
    const [row, ...others] = await tagrangeJson(['evaluate', '--plot', 'lab.svg'], { cwd });
    expect(others).toEqual([]);
    expect(row).toMatchObject({ reader: 'lab', antenna: 1, scans: 22, refused: 0 });
    expect(row.maeM).toBeLessThanOrEqual(0.42);
    expect(Math.round(22 * row.coverage95)).toBeGreaterThanOrEqual(21);
    expect(row.meanWidthM).toBeLessThanOrEqual(2.6);
    expect(row.methods.lineFit.maeM).toBeCloseTo(0.63, 1);
    expect(row.methods.paperSlope.maeM).toBeGreaterThan(row.maeM);
    expect(row.methods.rssi.maeM).toBeGreaterThan(row.maeM);
    expect(readFileSync(join(cwd, 'lab.svg'), 'utf8')).toContain('measured distance (m)');
  });

  it('ranges the other items within 0.16 m, in intervals that hold for every pair', async () => {
    const pairs = unseenPairs(await itemScans());
    const score = scoreOf(pairs.flatMap(({ trials }) => trials));
    expect(pairs).toHaveLength(12);
    expect(score.refused).toBe(0);
    expect(score.maeM).toBeLessThanOrEqual(0.16);
    expect(score.coverage95).toBeGreaterThanOrEqual(0.92);
    expect(score.meanWidthM).toBeLessThanOrEqual(1);
    for (const { trials } of pairs) expect(scoreOf(trials).coverage95).toBeGreaterThanOrEqual(0.8);
  });

  it('ranges them within 0.08 m after one scan of their kind', async () => {
    const score = scoreOf(taughtPairs(await itemScans(), 0.6).flatMap(({ trials }) => trials));
    expect(score.refused).toBe(0);
    expect(score.maeM).toBeLessThanOrEqual(0.08);
    expect(score.coverage95).toBeGreaterThanOrEqual(0.92);
  });

  describe('under calibrations on two thirds of the lab', () => {
    let heldOut: ReturnType<typeof byThirds>;
    beforeAll(async () => {
      heldOut = byThirds(await labScans());
    });

    it.each([
      [2, 1.25],
      [3, 0.95],
      [10, 0.55],
    ])('answers looks of %d s within %d m', (seconds, errorM) => {
      const { scans, refused, maeM, coverage95 } = scoreOf(heldOut((scan) => looksAt(scan, seconds)));
      expect(scans / (scans + refused)).toBeGreaterThanOrEqual(0.9);
      expect(maeM).toBeLessThanOrEqual(errorM);
      expect(coverage95).toBeGreaterThanOrEqual(0.92);
    });

    it.each(Object.keys(LIES))('keeps the truth inside its intervals with %s', (lie) => {
      expect(scoreOf(heldOut(LIES[lie])).coverage95).toBeGreaterThanOrEqual(0.9);
    });

    it('is not sure of the turns across a fade when the RSSI is stuck', () => {
      const [faded] = heldOut((scan) => (scan.distanceM === 4.9792 ? LIES['RSSI stuck'](scan) : []));
      expect(faded.intervalM[0]).toBeLessThan(faded.truthM);
    });
  });

  it('covers the far lab scans from the five near distances, and flags them', async () => {
    const { calibration, scored } = nearSplit(await labScans());
    const learned = learnCalibration(calibration, {});
    const found = scored.map((scan) => ({ ...rangeScan(scan, learned, {}), truthM: scan.distanceM }));
    expect(found).toHaveLength(17);
    expect(scoreOf(found).refused).toBe(0);
    expect(Math.round(17 * scoreOf(found).coverage95)).toBeGreaterThanOrEqual(15);
    const flagged = found.filter(({ extrapolated }) => extrapolated);
    expect(flagged.filter(({ truthM }) => truthM > 4.0775)).toHaveLength(9);
    // The flag follows the estimate, and one of the eight nearer scans is estimated past the last point.
    expect(flagged.length).toBeLessThanOrEqual(10);
  });

  it('beats the line fit by 15% on two thirds of the lab distances', async () => {
    const lab = await labScans();
    const splits = [0, 1, 2].map((third) => split(lab, (_, i) => i % 3 !== third));
    const ours = scoreOf(splits.flatMap((one) => trialsOf(one)));
    expect(ours.scans).toBe(22);
    expect(ours.maeM).toBeLessThan(0.85 * scoreOf(splits.flatMap(lineFitTrialsOf)).maeM);
  });

  it.each(['30% of reads flipped by π', '10% of phases replaced by noise', 'phase modulo π'])(
    'moves no lab scan by 0.25 m with %s',
    async (damage) => {
      expect(Math.max(...shiftsM(await labScans(), damage, 3))).toBeLessThan(0.25);
    },
  );

  it('finds millimetres on the fixed path, and centimetres without it', async () => {
    const everyThird = split(await pathScans(), (_, i) => i % 3 === 0);
    const fixed = scoreOf(trialsOf(everyThird, { fixedPath: true }));
    expect(fixed.scans).toBe(40);
    expect(fixed.maeM).toBeLessThanOrEqual(0.04);
    expect(fixed.medianM).toBeLessThanOrEqual(0.005);
    expect(fixed.coverage95).toBeGreaterThanOrEqual(0.9);
    expect(scoreOf(trialsOf(everyThird)).maeM).toBeLessThanOrEqual(0.07);
  });

  it('agrees with itself on a narrow band, and admits that 1 m and 1.5 m look alike', async () => {
    const flips = await flipScans();
    for (const truthM of [1, 1.5]) {
      const trials = trialsOf(split(flips, (scan) => scan.distanceM !== truthM));
      const distances = trials.map((trial) => trial.distanceM);
      expect(distances).toHaveLength(4);
      expect(Math.max(...distances) - Math.min(...distances)).toBeLessThan(0.25);
      for (const { intervalM } of trials) {
        expect(intervalM[0]).toBeLessThan(1);
        expect(intervalM[1]).toBeGreaterThan(1.5);
      }
    }
  });
});

it('holds other tags inside their intervals on simulated sites', () => {
  const score = scoreOf(Array.from({ length: 15 }, (_, seed) => trialsOf(simulatedSplit(seed, 6))).flat());
  expect(score.refused).toBeLessThanOrEqual(2);
  expect(score.coverage95).toBeGreaterThan(0.9);
  // Honest intervals are about five mean errors wide.
  expect(score.meanWidthM / score.maeM).toBeLessThan(8);
});

it('says what evaluation needs when nothing is measured', async () => {
  const { code, stderr } = await tagrange(['evaluate']);
  expect(code).toBe(1);
  expect(stderr).toContain('two or more measured distances');
});
