import type { Progress, Score } from '@tagrange/contract';
import { type FittedPoint, fitPoints, foldsOf, screenAll } from '../calibration/points';
import { train } from '../calibration/train';
import type { AntennaSettings, MeasuredScan } from '../scan';
import { learnRadio } from '../slope/fit-scan';
import { refusedTrial, scoreOf, type Trial, trialOf } from './score';
import { calibrateSimply } from './simple-methods';

const METHODS = ['tagrange', 'paperSlope', 'lineFit', 'rssi'] as const;

export type Evaluation = Record<(typeof METHODS)[number], { score: Score; trials: Trial[] }>;

function phaseAlone(one: FittedPoint): FittedPoint {
  const { phase = [] } = one.fit.views;
  return { ...one, fit: { ...one.fit, views: { phase }, main: phase } };
}

/**
 * Leaves out each distance in turn. Everything is learned again without its scans: the echo settings, the curves,
 * the models' weights and the choice of the comb. A scan that cannot be ranged counts as refused for every method.
 */
export function evaluate(scans: readonly MeasuredScan[], settings: AntennaSettings, onProgress?: Progress): Evaluation {
  const { usable, refused } = screenAll(scans);
  const trials = Object.fromEntries(METHODS.map((method) => [method, refused.map(({ scan }) => refusedTrial(scan))]));
  const folds = foldsOf(usable, ({ scan }) => scan.distanceM, Number.POSITIVE_INFINITY);
  for (const [done, { held, rest }] of folds.entries()) {
    onProgress?.(done, folds.length);
    const radio = learnRadio(
      rest.map(({ clean }) => clean),
      settings.slopeSign,
    );
    const [training, testing] = [fitPoints(rest, radio), fitPoints(held, radio)];
    const { model } = train(training, radio, settings);
    trials.tagrange.push(...testing.map((one) => trialOf(one, model, settings)));
    const paper = train(training.map(phaseAlone), radio, { kinds: settings.kinds }).model;
    trials.paperSlope.push(...testing.map((one) => trialOf(phaseAlone(one), paper, settings)));
    for (const method of ['lineFit', 'rssi'] as const) {
      const range = calibrateSimply(
        method,
        rest.map(({ scan }) => scan),
      );
      trials[method].push(
        ...held.map(({ scan }) => ({ truthM: scan.distanceM, distanceM: range(scan), intervalM: null })),
      );
    }
  }
  onProgress?.(folds.length, folds.length);
  return Object.fromEntries(
    METHODS.map((method) => [method, { score: scoreOf(trials[method]), trials: trials[method] }]),
  ) as Evaluation;
}
