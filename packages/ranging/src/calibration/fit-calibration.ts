import { type CalibrationPoint, type CalibrationReport, formatTime, type Progress } from '@tagrange/contract';
import { slopeOf } from '../distance/range-scan';
import { Ranger } from '../distance/ranger';
import { scoreOf, type Trial, trialOf } from '../evaluation/score';
import { identityOf } from '../kinds/identity';
import { RAD_PER_MHZ_PER_M } from '../physics';
import type { AntennaSettings, MeasuredScan } from '../scan';
import { groupBy, round, sum } from '../statistics';
import { adviceOn, adviceOnNeeds, nextDistanceM } from './advice';
import { mostMeasured } from './comparisons';
import { driftWarnings } from './drift';
import { learnCalibration } from './learn-calibration';
import type { Calibration, CalibrationModel } from './model';
import { countDistances, type FittedPoint, foldsOf, fullestPoint, groupPoints } from './points';
import { publishedCurve, samplePhaseCurve } from './slope-curve';
import { countKindless, reachOfHeard, type Surroundings, untaughtAmong } from './surroundings';
import { trainOn } from './train';

const VALIDATION_FOLDS = 24;
/** Each fold of a larger calibration costs more, and loses less by leaving several distances out. */
const LARGE_VALIDATION_FOLDS = 8;
const SHARE_OF_WORK = { echoes: 30, validation: 30, sampler: 40 };

export function reportedPointOf(scan: MeasuredScan): CalibrationPoint {
  return {
    start: formatTime(scan.reads[0].timeUs),
    epc: scan.epc,
    distanceM: scan.distanceM,
    slopeRadPerMhz: null,
    slopeIntervalRadPerMhz: null,
    heldOutM: null,
    used: false,
    warning: null,
  };
}

/** The curves and the models' weights are learned again in each fold. The echo settings never see a distance. */
function validate(
  points: readonly FittedPoint[],
  model: CalibrationModel,
  settings: AntennaSettings,
  onProgress: Progress,
): Map<FittedPoint, Trial> {
  const distances = countDistances(points);
  const folds = foldsOf(
    points,
    ({ scan }) => scan.distanceM,
    distances > VALIDATION_FOLDS ? LARGE_VALIDATION_FOLDS : VALIDATION_FOLDS,
  );
  return new Map(
    folds.flatMap(({ held, rest }, done) => {
      onProgress(done, folds.length);
      const without = trainOn(groupPoints(rest), model.radio, settings);
      return held.map((one) => [one, trialOf(one, without, settings)] as const);
    }),
  );
}

function contradiction({ reference, distanceM }: MeasuredScan, seemsM: number | null): string {
  const seems = seemsM === null ? 'outside their range' : `near ${seemsM.toFixed(1)} m`;
  const remedy = reference
    ? 'Either the reference tag has been moved, or the equipment has drifted, as when a cable is changed.'
    : 'The distance may be mistyped: correct or remove the point.';
  return `Marked ${distanceM} m, but the other points put it ${seems}, so it is left out. ${remedy}`;
}

function sharesOfModels({ blends, combs }: CalibrationModel): CalibrationReport['models'] {
  const suffix = combs.length > 0 ? '+carrier' : '';
  return groupBy(blends, ({ name }) => name).map((ofName) => ({
    name: ofName[0].name + suffix,
    weight: round(sum(ofName.map(({ weight }) => weight)), 3),
  }));
}

/**
 * Fits one antenna's calibration, and validates it on distances that were left out.
 *
 *     const calibration = fitCalibration([{ epc, distanceM: 2, reads }], { fixedPath: false });
 */
export function fitCalibration(
  scans: readonly MeasuredScan[],
  settings: AntennaSettings,
  onProgress?: Progress,
  surroundings: Surroundings = {},
): Calibration {
  const stage =
    (before: number, share: number): Progress =>
    (done, total) =>
      onProgress?.(before + (share * done) / total, 100);
  onProgress?.(0, 100);
  const { model, points, suspects, refused } = learnCalibration(scans, settings, surroundings.comparisons);
  const { radio } = model;
  const trusted = points.filter((one) => !suspects.includes(one));
  const trials = validate(trusted, model, settings, stage(SHARE_OF_WORK.echoes, SHARE_OF_WORK.validation));
  const validation = trials.size > 0 ? scoreOf([...trials.values()]) : null;

  const ranger = Ranger.of(model, settings.kinds);
  const base = identityOf(mostMeasured(trusted.map(({ scan }) => scan)), settings.kinds);
  const reported = points.map((one): CalibrationPoint => {
    const used = !suspects.includes(one);
    const heldOutM = (used ? trials.get(one) : trialOf(one, model, settings))?.distanceM ?? null;
    const warning = used ? null : contradiction(one.scan, heldOutM);
    const offsetM = ranger.curves.difference(identityOf(one.scan.epc, settings.kinds), base).slopeM;
    const tagOffsetRadPerMhz = round(radio.sign * offsetM * RAD_PER_MHZ_PER_M, 5);
    return {
      ...reportedPointOf(one.scan),
      ...slopeOf(one.fit.main, radio.sign),
      tagOffsetRadPerMhz,
      heldOutM,
      used,
      warning,
    };
  });
  const distances = trusted.map(({ scan }) => scan.distanceM);
  const { epcs = [] } = surroundings;
  const reachM = surroundings.reachM ?? reachOfHeard(surroundings.heard ?? [], model, settings);
  const untaughtKinds = untaughtAmong(epcs, model, settings);
  const curve = publishedCurve(ranger, base, radio.sign);
  const report: CalibrationReport = {
    points: [...reported, ...refused.map(({ scan, reason }) => ({ ...reportedPointOf(scan), warning: reason }))].sort(
      (a, b) => a.distanceM - b.distanceM,
    ),
    curve,
    ...samplePhaseCurve(
      groupPoints(trusted).map(fullestPoint),
      radio.sign,
      curve.map(({ distanceM }) => distanceM),
      stage(100 - SHARE_OF_WORK.sampler, SHARE_OF_WORK.sampler),
    ),
    models: sharesOfModels(model),
    validation,
    nextDistanceM: nextDistanceM(distances, reachM),
    measuredRangeM: [ranger.nearestM, ranger.farthestM],
    reachM,
    untaughtKinds,
    warnings: [
      ...driftWarnings(points),
      ...new Set(reported.flatMap(({ warning }) => warning ?? [])),
      ...new Set(points.flatMap(({ warnings }) => warnings)),
      ...adviceOn(model, countDistances(trusted), validation, settings),
      ...adviceOnNeeds(ranger.farthestM, reachM, untaughtKinds, countKindless(epcs, model, settings)),
    ],
  };
  onProgress?.(100, 100);
  return { report, model };
}
