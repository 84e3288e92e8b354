import type { CalibrationReport } from '@tagrange/contract';
import type { Blend } from '../distance/blend';
import type { CombModel } from '../distance/comb';
import type { Radio, View } from '../slope/fit-scan';
import { type Comparison, type CurvePoint, type CurveSettings, Curves } from './curves';

/** Raise this when a stored model would no longer mean the same, and have `upgraded` convert the one before. */
export const MODEL_FORMAT = 2;

/** All that ranging needs, as plain JSON. It names tags and not kinds, so a change of kinds needs no refit. */
export interface CalibrationModel {
  format: number;
  radio: Radio;
  curves: Partial<Record<View, { points: readonly CurvePoint[]; settings: CurveSettings }>>;
  /** What the site's other antennas measured of how tags differ. */
  comparisons: Comparison[];
  blends: Blend[];
  /** How often a scan's level is far from its curve. Absent if it was not learned. */
  offLevelChance?: number;
  /** One for each tag whose carrier phase cross-validation favoured. */
  combs: CombModel[];
  /** The transmit power of the measured scans, where the reader states it. */
  powerDbm?: number;
}

export interface Calibration {
  report: CalibrationReport;
  model: CalibrationModel;
}

/** Format 1 had no kinds, and allowed other tags far less than real ones differ by. */
interface CurveOfFormat1 {
  spots: CurvePoint[];
  settings: Omit<CurveSettings, 'slopeScatterPerM' | 'kindSlopeM' | 'kindLevelDb'>;
}

function upgradedCurve({ spots: points, settings }: CurveOfFormat1): { points: CurvePoint[]; settings: CurveSettings } {
  const { tagSlopeM, tagLevelDb } = Curves.typical;
  return {
    points,
    settings: Curves.learnSpread({ points }, { ...Curves.typical, ...settings, tagSlopeM, tagLevelDb }),
  };
}

/** A stored calibration in today's format. One that a later release fitted comes back as it is. */
export function upgraded(calibration: Calibration): Calibration {
  const { model } = calibration;
  if (model.format !== 1) return calibration;
  const curves = Object.entries(model.curves).map(([view, curve]) => [
    view,
    upgradedCurve(curve as unknown as CurveOfFormat1),
  ]);
  return {
    ...calibration,
    model: { ...model, format: MODEL_FORMAT, curves: Object.fromEntries(curves), comparisons: [] },
  };
}

/** Whether this release can range with a stored calibration, once it is upgraded. */
export function isUsable({ model }: Calibration): boolean {
  return model.format >= 1 && model.format <= MODEL_FORMAT;
}
