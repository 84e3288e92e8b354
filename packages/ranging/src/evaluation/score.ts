import type { Interval, Score } from '@tagrange/contract';
import type { CalibrationModel } from '../calibration/model';
import type { FittedPoint } from '../calibration/points';
import { distanceOf } from '../distance/range-scan';
import type { AntennaSettings, MeasuredScan } from '../scan';
import { isRefusal } from '../slope/screen';
import { mean, median } from '../statistics';

/** A scan of known distance, and what a method made of it without that distance. */
export interface Trial {
  truthM: number;
  /** Null if the method refused. */
  distanceM: number | null;
  intervalM: Interval | null;
}

export function refusedTrial(scan: MeasuredScan): Trial {
  return { truthM: scan.distanceM, distanceM: null, intervalM: null };
}

export function trialOf({ scan, fit }: FittedPoint, model: CalibrationModel, settings: AntennaSettings): Trial {
  const found = distanceOf(fit, scan.epc, model, settings);
  return isRefusal(found)
    ? refusedTrial(scan)
    : { truthM: scan.distanceM, distanceM: found.distanceM, intervalM: found.intervalM };
}

function errorsOf(trials: readonly Trial[]): number[] {
  return trials.flatMap(({ truthM, distanceM }) => (distanceM === null ? [] : Math.abs(distanceM - truthM)));
}

export function scoreOf(trials: readonly Trial[]): Score {
  const errors = errorsOf(trials);
  const bounded = trials.flatMap(({ truthM, intervalM }) =>
    intervalM ? { truthM, low: intervalM[0], high: intervalM[1] } : [],
  );
  const summary = (values: number[], of: (values: number[]) => number): number | null =>
    values.length > 0 ? of(values) : null;
  return {
    scans: errors.length,
    refused: trials.length - errors.length,
    maeM: summary(errors, mean),
    medianM: summary(errors, median),
    maxM: summary(errors, (values) => Math.max(...values)),
    coverage95: summary(
      bounded.map(({ truthM, low, high }) => Number(low <= truthM && truthM <= high)),
      mean,
    ),
    meanWidthM: summary(
      bounded.map(({ low, high }) => high - low),
      mean,
    ),
  };
}
