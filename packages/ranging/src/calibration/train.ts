/** Learns the curves from measured groups, and lets cross-validation among them weigh the models. */
import { BLENDS } from '../distance/blend';
import { Comb, type CombModel } from '../distance/comb';
import { Ranger } from '../distance/ranger';
import type { AntennaSettings } from '../scan';
import { type Radio, VIEWS } from '../slope/fit-scan';
import { groupBy, mean, shares, sum } from '../statistics';
import { Curves } from './curves';
import { type CalibrationModel, MODEL_FORMAT } from './model';
import {
  countDistances,
  curvePointsOf,
  distanceOfGroup,
  type FittedPoint,
  foldsOf,
  fullestPoint,
  groupPoints,
  type PointGroup,
} from './points';
import { suspectsAmong } from './suspects';

const FOLDS = 8;
const MIN_VALIDATED_GROUPS = 4;
/** With fewer distances the scatter is more assumed than learned, so the intervals are widened. */
const SURE_DISTANCES = 6;
/** Held-out scores are noisy and share their training data, so they count for less than their face value. */
const SCORE_WEIGHT = 0.5;
/** A lighter blend is dropped, which mostly spares live scans the phase view. */
const MIN_BLEND_WEIGHT = 0.02;
/** From a clear line of sight to a room full of fades. They are equally likely before validation. */
const OFF_LEVEL_CHANCES = [0.01, 0.1, 0.6];
/** The comb must win by this log score, and cost no more than this factor in mean error. */
const COMB_MARGIN = { logScore: 2, error: 1.15 };

function learnCurves(groups: readonly PointGroup[], { kinds }: AntennaSettings): CalibrationModel['curves'] {
  const curves: CalibrationModel['curves'] = {};
  for (const view of VIEWS) {
    const points = curvePointsOf(groups, view);
    if (points.length > groups.length / 2)
      curves[view] = { points, settings: Curves.learn({ points, kinds }).settings };
  }
  return curves;
}

/** The model with its settings kept, and its data cut down to these groups. */
function restrict(model: CalibrationModel, groups: readonly PointGroup[]): CalibrationModel {
  const distances = new Set(groups.map(distanceOfGroup));
  const isKept = ({ distanceM }: { distanceM: number }): boolean => distances.has(distanceM);
  const curves = Object.entries(model.curves).map(([view, { points, settings }]) => [
    view,
    { points: points.filter(isKept), settings },
  ]);
  const combs = model.combs.map((comb) => ({ ...comb, points: comb.points.filter(isKept) }));
  return { ...model, curves: Object.fromEntries(curves), combs };
}

function heldOut<T>(
  model: CalibrationModel,
  groups: readonly PointGroup[],
  { kinds }: AntennaSettings,
  score: (ranger: Ranger, point: FittedPoint) => T,
): T[] {
  if (countDistances(groups.flat()) < MIN_VALIDATED_GROUPS) return [];
  return foldsOf(groups, distanceOfGroup, FOLDS).flatMap(({ held, rest }) => {
    const ranger = new Ranger(restrict(model, rest), kinds);
    return held.map((group) => score(ranger, fullestPoint(group)));
  });
}

/** Weighs the blends and the chances of a level that is off together, by the log score of held-out points. */
function weighModels(
  model: CalibrationModel,
  groups: readonly PointGroup[],
  settings: AntennaSettings,
): Pick<CalibrationModel, 'blends' | 'offLevelChance'> {
  const { echo, direct } = model.curves;
  const distances = countDistances(groups.flat());
  const possible = BLENDS.filter(({ name }) => name === 'phase' || (echo && (direct || name === 'echo'))).map(
    (blend) => ({
      ...blend,
      sharpness: blend.sharpness * Math.min(1, (distances + 1) / (SURE_DISTANCES + 1)) ** 0.35,
    }),
  );
  const scores = heldOut(model, groups, settings, (ranger, { scan, fit }) =>
    ranger
      .beliefs(fit, scan.epc, possible, OFF_LEVEL_CHANCES)
      .flat()
      .map((belief) => belief.logScore(scan.distanceM)),
  );
  const candidates = OFF_LEVEL_CHANCES.flatMap((chance) => possible.map((blend) => ({ chance, blend })));
  const weights = shares(
    candidates.map(({ blend }, i) => Math.log(blend.weight) + SCORE_WEIGHT * sum(scores.map((row) => row[i]))),
  );
  const kept = possible
    .map((blend) => ({ ...blend, weight: sum(weights.filter((_, i) => candidates[i].blend === blend)) }))
    .filter(({ weight }) => weight > MIN_BLEND_WEIGHT);
  const total = sum(kept.map(({ weight }) => weight));
  return {
    blends: kept.map((blend) => ({ ...blend, weight: blend.weight / total })),
    offLevelChance: sum(candidates.map(({ chance }, i) => chance * weights[i])),
  };
}

function learnComb(groups: readonly PointGroup[], { centreMhz }: Radio): CombModel {
  const fullestPoints = groups.map(fullestPoint);
  const folded = fullestPoints.filter(({ fit }) => fit.moduloHalfTurn).length;
  return Comb.learn({
    epc: fullestPoints[0].scan.epc,
    centreMhz,
    harmonic: folded > fullestPoints.length / 2 ? 2 : 1,
    points: fullestPoints.map(({ scan, fit }) => ({
      distanceM: scan.distanceM,
      carrierRad: fit.process.phaseAt(centreMhz).phaseRad,
    })),
  });
}

function combHelps(
  comb: CombModel,
  model: CalibrationModel,
  groups: readonly PointGroup[],
  settings: AntennaSettings,
): boolean {
  const trials = heldOut({ ...model, combs: [comb] }, groups, settings, (ranger, { scan, fit }) => {
    if (scan.epc !== comb.epc) return [];
    const [plain, combed] = [false, true].map((useComb) => {
      const belief = ranger.belief(fit, scan.epc, useComb);
      return { logScore: belief.logScore(scan.distanceM), errorM: Math.abs(belief.quantile(0.5) - scan.distanceM) };
    });
    return [{ plain, combed }];
  }).flat();
  return (
    sum(trials.map(({ plain, combed }) => combed.logScore - plain.logScore)) > COMB_MARGIN.logScore &&
    mean(trials.map(({ combed }) => combed.errorM)) < COMB_MARGIN.error * mean(trials.map(({ plain }) => plain.errorM))
  );
}

export function trainOn(groups: readonly PointGroup[], radio: Radio, settings: AntennaSettings): CalibrationModel {
  const model: CalibrationModel = {
    format: MODEL_FORMAT,
    radio,
    curves: learnCurves(groups, settings),
    comparisons: [],
    blends: [],
    combs: [],
  };
  Object.assign(model, weighModels(model, groups, settings));
  if (settings.fixedPath) {
    model.combs = groupBy(groups, ([{ scan }]) => scan.epc)
      .filter((ofTag) => ofTag.length >= MIN_VALIDATED_GROUPS)
      .map((ofTag) => learnComb(ofTag, radio))
      .filter((comb) => combHelps(comb, model, groups, settings));
  }
  return model;
}

/** `suspects` are the points that were left out because the others contradict them. */
export function train(
  points: readonly FittedPoint[],
  radio: Radio,
  settings: AntennaSettings,
): { model: CalibrationModel; suspects: FittedPoint[] } {
  const groups = groupPoints(points);
  const suspects = suspectsAmong(groups, settings.kinds);
  const trusted = groups.filter((group) => !suspects.includes(group));
  return { model: trainOn(trusted, radio, settings), suspects: suspects.flat() };
}
