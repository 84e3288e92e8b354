import { calibrationReportSchema } from '@tagrange/contract';
import { Random } from '@tagrange/model/numerics';
import { CLUTTER } from '@tagrange/simulator';
import { describe, expect, it } from 'vitest';
import { evaluate, fitCalibration, judgeRefit, learnCalibration, rangeScan } from '../src';
import { Curves } from '../src/calibration/curves';
import { identityOf } from '../src/kinds/identity';
import { RAD_PER_MHZ_PER_M } from '../src/physics';
import { changed, delayed, holds, siteWith, widthM } from './fixtures';

const scan = siteWith();
const walk = [1, 1.5, 2, 2.6, 3.2, 3.8, 4.4, 5].map((distanceM) => scan(distanceM));
const good = fitCalibration(walk, {});

describe('a refit', () => {
  it('reports a rising curve and a validated error', () => {
    const { curve, validation, rhat, warnings } = calibrationReportSchema.parse(good.report);
    expect(curve.at(-1).slopeRadPerMhz - curve[0].slopeRadPerMhz).toBeCloseTo(5.5 * RAD_PER_MHZ_PER_M, 1);
    expect(validation.scans).toBe(8);
    expect(validation.maeM).toBeLessThan(0.3);
    expect(rhat).toBeLessThan(1.05);
    expect(warnings).toEqual([]);
  });

  it("ranges by a closed-form curve that agrees with the sampler's", () => {
    const { points, settings } = good.model.curves.phase;
    const curves = new Curves({ points }, settings);
    for (const { distanceM, slopeRadPerMhz, intervalRadPerMhz } of good.report.phaseCurve.filter(
      (at) => at.distanceM > 1 && at.distanceM < 5,
    )) {
      const closedForm = curves.at(distanceM, identityOf('AA')).slopeM * RAD_PER_MHZ_PER_M;
      expect(Math.abs(closedForm - slopeRadPerMhz)).toBeLessThan((intervalRadPerMhz[1] - intervalRadPerMhz[0]) / 2);
      expect(Math.abs(closedForm - slopeRadPerMhz)).toBeLessThan(0.3 * RAD_PER_MHZ_PER_M);
    }
  });

  it.each([
    ['feet for metres', 2.3, 7.5],
    ['a lost point', 2.3, 23],
    ["another point's distance", 4.7, 1.5],
  ])('flags %s, and leaves the point out', (_, truthM, typedM) => {
    const { report, model } = fitCalibration([...walk, { ...scan(truthM), distanceM: typedM }], {});
    const flagged = report.points.filter((point) => !point.used);
    expect(flagged).toMatchObject([{ distanceM: typedM, warning: expect.stringContaining('mistyped') }]);
    expect(Math.abs(flagged[0].heldOutM - truthM)).toBeLessThan(0.5);
    expect(holds(rangeScan(scan(3), { model }, {}), 3)).toBe(true);
  });

  it('counts repeated scans of one point once', () => {
    const repeated = learnCalibration(
      walk.flatMap(({ distanceM }) => [1, 2, 3, 4].map(() => scan(distanceM))),
      {},
    );
    const one = scan(2.9);
    expect(widthM(rangeScan(one, repeated, {}))).toBeGreaterThan(0.7 * widthM(rangeScan(one, good, {})));
  });

  it('says why a scan is unused, and fails if all are', () => {
    const mute = changed(scan(3), () => ({ phaseRad: null }));
    const { report } = fitCalibration([walk[0], mute], {});
    expect(report.points[1]).toMatchObject({ used: false, warning: expect.stringContaining('no phase') });
    expect(report).toMatchObject({ validation: null, nextDistanceM: 3 });
    expect(() => fitCalibration([mute], {})).toThrow(/No measured scan can be used.*no phase/);
  });

  it('reveals a changed cable through a reference tag', () => {
    const reference = (extraM) => ({ ...delayed(scan(3, { epc: 'EE' }), extraM), reference: true });
    const warningsWith = (extraM) => fitCalibration([...walk, reference(0), reference(extraM)], {}).report.warnings;
    expect(warningsWith(0)).toEqual([]);
    expect(warningsWith(1)[0]).toMatch(/reference tag EE now seems (0\.9|1\.[01]) m farther/);
  });

  it('is promoted unless it is clearly worse on the same scans', () => {
    const verdict = (scans) => judgeRefit(fitCalibration(scans, {}), good, scans, {});
    expect(verdict([...walk, scan(2.3), scan(4.1)])).toEqual({ promote: true, reason: null });
    const muddled = [
      ...walk,
      ...walk.map(({ distanceM }) => ({ ...scan(6.1 - distanceM), distanceM: distanceM + 0.1 })),
    ];
    expect(verdict(muddled)).toEqual({ promote: false, reason: expect.stringContaining('On the same 8 scans') });
    expect(verdict(walk.map(({ distanceM }) => delayed(scan(distanceM), 3))).promote).toBe(true);
  });
});

describe('the carrier phase', () => {
  const settings = { fixedPath: true };
  const stops = Array.from({ length: 14 }, (_, i) => 1 + 0.09 * i);

  it.each([false, true])('gives millimetres to the calibrated tag alone (modulo π: %s)', (moduloPi) => {
    const rail = siteWith({ clutter: CLUTTER.mild / 3, moduloPi });
    const learned = learnCalibration(
      stops.map((distanceM) => rail(distanceM)),
      settings,
    );
    const one = rail(1.585);
    expect(Math.abs(rangeScan(one, learned, settings).distanceM - 1.585)).toBeLessThan(0.005);
    expect(widthM(rangeScan(one, learned, settings))).toBeLessThan(widthM(rangeScan(one, learned, {})));
    const stranger = rail(1.585, { epc: 'BB' });
    expect(rangeScan(stranger, learned, settings)).toEqual(rangeScan(stranger, learned, {}));
  });

  it('is left out where the tape measure was too rough for it', () => {
    const random = new Random(3);
    const rough = stops.map((distanceM) => ({ ...scan(distanceM + 0.2 * random.uniform()), distanceM }));
    expect(learnCalibration(rough, settings).model.combs).toEqual([]);
  });
});

it("evaluates a scan without its own distance, or its twin's", () => {
  const twins = [scan(2.3), scan(2.3)];
  const estimates = (typedM) =>
    evaluate([...walk.slice(2, 7), ...twins.map((twin) => ({ ...twin, distanceM: typedM }))], {})
      .tagrange.trials.filter(({ truthM }) => truthM === typedM)
      .map(({ distanceM, intervalM }) => ({ distanceM, intervalM }));
  expect(estimates(2.3)).toHaveLength(2);
  expect(estimates(9)).toEqual(estimates(2.3));
});
