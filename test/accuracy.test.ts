import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { flipScans, labScans, pathScans } from '../bench/accuracy/recordings';
import { lineFitTrialsOf, shiftsM, simulatedSplit, split, trialsOf } from '../bench/accuracy/studies';
import { scoreOf } from '../packages/ranging/src';
import { scratch, tagrange, tagrangeJson } from './support/command';
import { dataDir, lacksRealData } from './support/needs';

describe.skipIf(lacksRealData())('on the real recordings', () => {
  it('evaluates the lab within 0.45 m, ahead of the simple methods, and draws it', async () => {
    const cwd = scratch();
    await tagrangeJson(['import', join(dataDir, 'lab.csv')], { cwd });
    const [row, ...others] = await tagrangeJson(['evaluate', '--plot', 'lab.svg'], { cwd });
    expect(others).toEqual([]);
    expect(row).toMatchObject({ reader: 'lab', antenna: 1, scans: 22, refused: 0 });
    expect(row.maeM).toBeLessThanOrEqual(0.45);
    expect(Math.round(22 * row.coverage95)).toBeGreaterThanOrEqual(20);
    expect(row.meanWidthM).toBeLessThanOrEqual(2.6);
    expect(row.methods.lineFit.maeM).toBeCloseTo(0.63, 1);
    expect(row.methods.paperSlope.maeM).toBeGreaterThan(row.maeM);
    expect(row.methods.rssi.maeM).toBeGreaterThan(row.maeM);
    expect(readFileSync(join(cwd, 'lab.svg'), 'utf8')).toContain('measured distance (m)');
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
