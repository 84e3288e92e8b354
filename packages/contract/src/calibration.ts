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
  /** How much of the slope is due to this tag differing from the curve's. Subtract it to draw the point on the curve. */
  tagOffsetRadPerMhz: z.number().optional(),
  /** What the other distances say of this scan. */
  heldOutM: z.number().nullable(),
  used: z.boolean(),
  /** Why the scan is unused, or its distance looks mistyped. */
  warning: z.string().nullable(),
});
export type CalibrationPoint = z.infer<typeof calibrationPointSchema>;

const curveSchema = z.array(
  z.object({ distanceM: z.number(), slopeRadPerMhz: z.number(), intervalRadPerMhz: intervalSchema }),
);

/** A kind that an antenna hears, and of which no tag has been measured. */
export const untaughtKindSchema = z.object({
  kind: z.string(),
  /** How many of its tags the antenna hears. */
  tags: z.int(),
  /** One of them, to measure. */
  epc: z.string(),
});
export type UntaughtKind = z.infer<typeof untaughtKindSchema>;

/** What a refit found for one antenna. The optional fields are absent from what an earlier release fitted. */
export const calibrationReportSchema = z.object({
  points: z.array(calibrationPointSchema),
  /** Slope against distance with its 95% band, for the tag that was measured most. It is fitted to `points`. */
  curve: curveSchema,
  /** The same from phase alone, by the hierarchical sampler. Echoes are left in, so it is steeper than the points. */
  phaseCurve: curveSchema.optional(),
  /** The hierarchical sampler's worst R-hat. */
  rhat: z.number().nullable(),
  /** Each model's share of the answer. */
  models: z.array(z.object({ name: z.string(), weight: z.number() })),
  /** Null with too few distances to leave one out. */
  validation: scoreSchema.nullable(),
  /** The distance whose measurement would help most. */
  nextDistanceM: z.number(),
  /** The nearest and the farthest measured distance. */
  measuredRangeM: intervalSchema.optional(),
  /** How far the antenna needs to range, by the config, the room or the tags that it hears. Null if nothing says. */
  reachM: z.number().nullable().optional(),
  /** One measured scan of each would narrow the intervals of all its tags. Most tags first. */
  untaughtKinds: z.array(untaughtKindSchema).optional(),
  warnings: z.array(z.string()),
});
export type CalibrationReport = z.infer<typeof calibrationReportSchema>;
