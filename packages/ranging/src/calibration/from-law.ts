/** A calibration for an antenna that has no points of its own, from the law that a room's model found for it. */
import { Ranger } from '../distance/ranger';
import type { Sign } from '../slope/echoes';
import { typicalRadio } from '../slope/fit-scan';
import type { Reception } from '../slope/link-signal';
import { round } from '../statistics';
import { type Comparison, Curves } from './curves';
import { type Calibration, type CalibrationModel, MODEL_FORMAT } from './model';
import { publishedCurve } from './slope-curve';

export interface Law {
  sign: Sign;
  /** The average tag's curves, at a dozen distances that span the room. */
  points: { distanceM: number; slopeM: number; levelDb: number }[];
  /** How far one scan strays from them, on top of its own variance. The two parts of the slope's add as squares. */
  slopeScatterM: number;
  slopeScatterPerM: number;
  levelScatterDb: number;
  /** How far a kind lies from the average tag. */
  tagSlopeM: number;
  tagLevelDb: number;
  /** The offsets of those tags that have been measured. */
  tags?: Comparison;
  /** How the room's model read the antenna's scans, so that its distances are read in the same way. */
  reception?: Reception;
  warnings: string[];
}

const EXACT = { slopeVariance: 1e-6, levelVariance: 1e-6 };

export function calibrationFromLaw(law: Law): Calibration {
  const { sign, slopeScatterM, slopeScatterPerM, levelScatterDb, tags = [], warnings } = law;
  const curve = {
    points: law.points.map((point) => ({ ...point, ...EXACT, covariance: 0, epc: null })),
    settings: {
      ...Curves.typical,
      slopeScatterM,
      slopeScatterPerM,
      levelScatterDb,
      kindSlopeM: law.tagSlopeM,
      kindLevelDb: law.tagLevelDb,
    },
  };
  const model: CalibrationModel = {
    format: MODEL_FORMAT,
    radio: law.reception?.radio ?? typicalRadio(sign),
    powerDbm: law.reception?.powerDbm,
    curves: { phase: curve, echo: curve },
    comparisons: tags.length > 0 ? [[{ epc: null, slopeM: 0, levelDb: 0, ...EXACT }, ...tags]] : [],
    blends: [{ name: 'echo', sharpness: 1, weight: 1 }],
    combs: [],
  };
  const ranger = new Ranger(model);
  return {
    model,
    report: {
      points: [],
      curve: publishedCurve(ranger, null, sign),
      rhat: null,
      models: [{ name: 'room', weight: 1 }],
      validation: null,
      nextDistanceM: round((ranger.nearestM + ranger.farthestM) / 2, 1),
      warnings,
    },
  };
}
