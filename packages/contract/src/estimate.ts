import { z } from 'zod';
import { trackPointSchema } from './motion';

/** A 95% interval: low, then high. */
export const intervalSchema = z.tuple([z.number(), z.number()]);
export type Interval = z.infer<typeof intervalSchema>;

export const estimateSchema = z.object({
  epc: z.string(),
  reader: z.string(),
  antenna: z.int(),
  start: z.string(),
  end: z.string(),
  status: z.enum(['ok', 'uncalibrated', 'too-few-channels', 'no-phase', 'moving', 'out-of-range']),
  reason: z.string().nullable(),
  distanceM: z.number().nullable(),
  intervalM: intervalSchema.nullable(),
  slopeRadPerMhz: z.number().nullable(),
  slopeIntervalRadPerMhz: intervalSchema.nullable(),
  reads: z.int(),
  channels: z.int(),
  stale: z.boolean(),
  calibrationId: z.int().nullable(),
  /** The newest point of the tag's track, while its status is `moving`. */
  motion: trackPointSchema.optional(),
  // The rest are absent only from an estimate that an earlier release stored, and whose reads have since expired.
  /** The name of the tag's kind, from the config or from its GS1 product code. */
  kind: z.string().nullable().optional(),
  /** Whether the calibration holds a measured scan of this tag, of its kind, or of neither. Null without a calibration. */
  taught: z.enum(['tag', 'kind', 'none']).nullable().optional(),
  /** The distance lies outside those that were measured, so its interval is wider. */
  extrapolated: z.boolean().optional(),
  /** What was wrong with the reads, and what to do about it. */
  warnings: z.array(z.string()).optional(),
});
export type Estimate = z.infer<typeof estimateSchema>;

/** A distance's probability in equal cells. Cell i is centred on `startM + i * stepM`, and the masses sum to 1. */
export const posteriorSchema = z.object({ startM: z.number(), stepM: z.number(), mass: z.array(z.number()) });
export type Posterior = z.infer<typeof posteriorSchema>;

/** What a scan's plots need. The fitted phase is unwrapped: draw it modulo 2π. */
export const scanPlotSchema = z.object({
  reads: z.array(
    z.object({
      frequencyMhz: z.number(),
      phaseRad: z.number().nullable(),
      rssiDbm: z.number().nullable(),
      kind: z.enum(['good', 'flipped', 'outlier']),
    }),
  ),
  fit: z.array(z.object({ frequencyMhz: z.number(), phaseRad: z.number(), intervalRad: intervalSchema })),
});
export type ScanPlot = z.infer<typeof scanPlotSchema>;
