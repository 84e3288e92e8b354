/** Learns the curves from measured stops, and lets cross-validation among them weigh the models. */
import { BLENDS, type Blend } from '../distance/blend';
import { Comb, type CombModel } from '../distance/comb';
import { Ranger } from '../distance/ranger';
import { type Radio, VIEWS } from '../slope/measure';
import { groupBy, mean, shares, sum } from '../statistics';
import { Curves } from './curves';
import { type CalibrationModel, MODEL_FORMAT } from './model';
import {
  countDistances,
  distanceOfStop,
  foldsOf,
  type Sample,
  type Stop,
  spokesman,
  spotsOf,
  stopsOf,
} from './samples';
import { suspectsAmong } from './suspects';

const FOLDS = 8;
const MIN_VALIDATED_STOPS = 4;
/** With fewer distances the scatter is more assumed than learned, so the intervals are widened. */
const SURE_DISTANCES = 6;
/** Held-out scores are noisy and share their training data, so they count for less than their face value. */
const SCORE_WEIGHT = 0.5;
const MIN_BLEND_WEIGHT = 0.005;
/** The comb must win by this log score, and cost no more than this factor in mean error. */
const COMB_MARGIN = { logScore: 2, error: 1.15 };

function learnCurves(stops: readonly Stop[]): CalibrationModel['curves'] {
  const curves: CalibrationModel['curves'] = {};
  for (const view of VIEWS) {
    const spots = spotsOf(stops, view);
    if (spots.length > stops.length / 2) curves[view] = { spots, settings: Curves.learn(spots).settings };
  }
  return curves;
}

/** The model with its settings kept, and its data cut down to these stops. */
function restrict(model: CalibrationModel, stops: readonly Stop[]): CalibrationModel {
  const distances = new Set(stops.map(distanceOfStop));
  const isKept = ({ distanceM }: { distanceM: number }): boolean => distances.has(distanceM);
  const curves = Object.entries(model.curves).map(([view, { spots, settings }]) => [
    view,
    { spots: spots.filter(isKept), settings },
  ]);
  const combs = model.combs.map((comb) => ({ ...comb, points: comb.points.filter(isKept) }));
  return { ...model, curves: Object.fromEntries(curves), combs };
}

function heldOut<T>(
  model: CalibrationModel,
  stops: readonly Stop[],
  score: (ranger: Ranger, sample: Sample) => T,
): T[] {
  if (countDistances(stops.flat()) < MIN_VALIDATED_STOPS) return [];
  return foldsOf(stops, distanceOfStop, FOLDS).flatMap(({ held, rest }) => {
    const ranger = new Ranger(restrict(model, rest));
    return held.map((stop) => score(ranger, spokesman(stop)));
  });
}

function weighBlends(model: CalibrationModel, stops: readonly Stop[]): Blend[] {
  const { echo, direct } = model.curves;
  const distances = countDistances(stops.flat());
  const possible = BLENDS.filter(({ name }) => name === 'phase' || (echo && (direct || name === 'echo'))).map(
    (blend) => ({
      ...blend,
      sharpness: blend.sharpness * Math.min(1, (distances + 1) / (SURE_DISTANCES + 1)) ** 0.35,
    }),
  );
  const scores = heldOut(model, stops, (ranger, { scan, measurement }) =>
    ranger.beliefs(measurement, scan.epc, possible).map((belief) => belief.logScore(scan.distanceM)),
  );
  const weights = shares(
    possible.map(({ weight }, i) => Math.log(weight) + SCORE_WEIGHT * sum(scores.map((row) => row[i]))),
  );
  const kept = possible
    .map((blend, i) => ({ ...blend, weight: weights[i] }))
    .filter(({ weight }) => weight > MIN_BLEND_WEIGHT);
  const total = sum(kept.map(({ weight }) => weight));
  return kept.map((blend) => ({ ...blend, weight: blend.weight / total }));
}

function learnComb(stops: readonly Stop[], { centreMhz }: Radio): CombModel {
  const samples = stops.map(spokesman);
  const folded = samples.filter(({ measurement }) => measurement.moduloHalfTurn).length;
  return Comb.learn({
    epc: samples[0].scan.epc,
    centreMhz,
    harmonic: folded > samples.length / 2 ? 2 : 1,
    points: samples.map(({ scan, measurement }) => ({
      distanceM: scan.distanceM,
      carrierRad: measurement.process.phaseAt(centreMhz).phaseRad,
    })),
  });
}

function combHelps(comb: CombModel, model: CalibrationModel, stops: readonly Stop[]): boolean {
  const trials = heldOut({ ...model, combs: [comb] }, stops, (ranger, { scan, measurement }) => {
    if (scan.epc !== comb.epc) return [];
    const [plain, combed] = [false, true].map((useComb) => {
      const belief = ranger.belief(measurement, scan.epc, useComb);
      return { logScore: belief.logScore(scan.distanceM), errorM: Math.abs(belief.quantile(0.5) - scan.distanceM) };
    });
    return [{ plain, combed }];
  }).flat();
  return (
    sum(trials.map(({ plain, combed }) => combed.logScore - plain.logScore)) > COMB_MARGIN.logScore &&
    mean(trials.map(({ combed }) => combed.errorM)) < COMB_MARGIN.error * mean(trials.map(({ plain }) => plain.errorM))
  );
}

export function trainOn(stops: readonly Stop[], radio: Radio, fixedPath: boolean): CalibrationModel {
  const model: CalibrationModel = { format: MODEL_FORMAT, radio, curves: learnCurves(stops), blends: [], combs: [] };
  model.blends = weighBlends(model, stops);
  if (fixedPath) {
    model.combs = groupBy(stops, ([{ scan }]) => scan.epc)
      .filter((ofTag) => ofTag.length >= MIN_VALIDATED_STOPS)
      .map((ofTag) => learnComb(ofTag, radio))
      .filter((comb) => combHelps(comb, model, stops));
  }
  return model;
}

/** `suspects` are the samples that were left out because the others contradict them. */
export function train(
  samples: readonly Sample[],
  radio: Radio,
  fixedPath: boolean,
): { model: CalibrationModel; suspects: Sample[] } {
  const stops = stopsOf(samples);
  const suspects = suspectsAmong(stops);
  const trusted = stops.filter((stop) => !suspects.includes(stop));
  return { model: trainOn(trusted, radio, fixedPath), suspects: suspects.flat() };
}
