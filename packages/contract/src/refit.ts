import { z } from 'zod';
import { calibrationReportSchema } from './calibration';

/** One fit of one antenna. The retained topic has the one in force, with its `id` also as `calibrationId`. */
export const storedCalibrationSchema = calibrationReportSchema.extend({
  id: z.int(),
  reader: z.string(),
  antenna: z.int(),
  fittedAt: z.string(),
  inForce: z.boolean(),
  /** Whether its refit put it in force. */
  promoted: z.boolean(),
  /** Why it was not put in force. */
  reason: z.string().nullable(),
});
export type StoredCalibration = z.infer<typeof storedCalibrationSchema>;

export const refitOutcomeSchema = z.object({
  reader: z.string(),
  antenna: z.int(),
  /** `not-promoted` and `failed` leave the calibration in force as it was. */
  outcome: z.enum(['promoted', 'not-promoted', 'failed']),
  reason: z.string().nullable(),
  calibrationId: z.int().nullable(),
  scans: z.int(),
  /** The error on distances that were left out. */
  maeM: z.number().nullable(),
  warnings: z.array(z.string()),
});
export type RefitOutcome = z.infer<typeof refitOutcomeSchema>;

export const refitSchema = z.object({
  id: z.int(),
  trigger: z.enum(['schedule', 'command', 'http']),
  /** `failed` if any antenna failed. */
  state: z.enum(['queued', 'running', 'done', 'failed']),
  requestedAt: z.string(),
  startedAt: z.string().nullable(),
  finishedAt: z.string().nullable(),
  error: z.string().nullable(),
  /** Empty if no antenna has a measured scan. */
  antennas: z.array(refitOutcomeSchema),
});
export type Refit = z.infer<typeof refitSchema>;
