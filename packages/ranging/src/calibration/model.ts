import type { CalibrationReport } from '@tagrange/contract';
import type { Blend } from '../distance/blend';
import type { CombModel } from '../distance/comb';
import type { Radio, View } from '../slope/fit-scan';
import type { CurvePoint, CurveSettings } from './curves';

/** Raise this when a stored model would no longer mean the same. Old ones are then refitted from their reads. */
export const MODEL_FORMAT = 1;

/** All that ranging needs, as plain JSON. */
export interface CalibrationModel {
  format: number;
  radio: Radio;
  /** `spots` is the stored name of a curve's points. */
  curves: Partial<Record<View, { spots: readonly CurvePoint[]; settings: CurveSettings }>>;
  blends: Blend[];
  /** One for each tag whose carrier phase cross-validation favoured. */
  combs: CombModel[];
}

export interface Calibration {
  report: CalibrationReport;
  model: CalibrationModel;
}

export function isUsable(calibration: Calibration): boolean {
  return calibration.model.format === MODEL_FORMAT;
}
