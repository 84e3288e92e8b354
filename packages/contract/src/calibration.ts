import { z } from 'zod';
import { intervalSchema } from './estimate';

/** Errors on distances that were left out of the fit. */
export const scoreSchema = z.object({
  /** How many scans got a distance. */
  scans: z.int(),
  /** How many were refused, and so are in none of the figures. */
  refused: z.int(),
  maeM: z.number().nullable(),
  medianM: z.number().nullable(),
  maxM: z.number().nullable(),
  /** Null for a method that gives no intervals. */
  coverage95: z.number().nullable(),
  meanWidthM: z.number().nullable(),
});
export type Score = z.infer<typeof scoreSchema>;

export const calibrationPointSchema = z.object({
  /** With `epc`, this names the scan. */
  start: z.string(),
  epc: z.string(),
  distanceM: z.number(),
  slopeRadPerMhz: z.number().nullable(),
  slopeIntervalRadPerMhz: intervalSchema.nullable(),
  /** What the other distances say of this scan. */
  heldOutM: z.number().nullable(),
  used: z.boolean(),
  /** Why the scan is unused, or its distance looks mistyped. */
  warning: z.string().nullable(),
});
export type CalibrationPoint = z.infer<typeof calibrationPointSchema>;

/** What a refit found for one antenna. */
export const calibrationReportSchema = z.object({
  points: z.array(calibrationPointSchema),
  /** Slope against distance, with its 95% band. */
  curve: z.array(z.object({ distanceM: z.number(), slopeRadPerMhz: z.number(), intervalRadPerMhz: intervalSchema })),
  /** The hierarchical sampler's worst R-hat. */
  rhat: z.number().nullable(),
  /** Each model's share of the answer. */
  models: z.array(z.object({ name: z.string(), weight: z.number() })),
  /** Null with too few distances to leave one out. */
  validation: scoreSchema.nullable(),
  /** The distance whose measurement would help most. */
  nextDistanceM: z.number(),
  warnings: z.array(z.string()),
});
export type CalibrationReport = z.infer<typeof calibrationReportSchema>;
