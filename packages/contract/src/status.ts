import { z } from 'zod';
import { refitSchema } from './refit';

export const readerHealthSchema = z.object({
  name: z.string(),
  /** Stored now. */
  reads: z.int(),
  /** Over the last ten seconds. */
  readsPerS: z.number(),
  /** When a read last arrived. Null for a reader that is in the config, and has not been heard. */
  lastReadAt: z.string().nullable(),
  /** How far the reader's clock was ahead of ours at its last live read. */
  clockAheadS: z.number().nullable(),
  rejected: z.int(),
  lostReads: z.int(),
});
export type ReaderHealth = z.infer<typeof readerHealthSchema>;

export const statusSchema = z.object({
  reads: z.int(),
  scans: z.int(),
  /** Every message or row ever rejected. Only the newest are kept. */
  rejected: z.int(),
  /** Reads that readers said they dropped. */
  lostReads: z.int(),
  tags: z.int(),
  measuredScans: z.int(),
  calibratedAntennas: z.int(),
  /** Pairs of tag and antenna that wait for a newer estimate. */
  pendingFits: z.int(),
  /** Scheduler processes that are running. */
  schedulers: z.int(),
  readers: z.array(readerHealthSchema),
  refitting: z.boolean(),
  /** The last to finish. */
  lastRefit: refitSchema.nullable(),
  /** Null while no scheduler runs. */
  nextRefitAt: z.string().nullable(),
  database: z.object({ kind: z.enum(['sqlite', 'postgres']), formatVersion: z.int() }),
});
export type Status = z.infer<typeof statusSchema>;

export const rejectedSchema = z.object({
  at: z.string(),
  /** The topic or the file. */
  source: z.string(),
  reader: z.string().nullable(),
  reason: z.string(),
  /** The start of the message or row. */
  text: z.string(),
});
export type Rejected = z.infer<typeof rejectedSchema>;

export const antennaSummarySchema = z.object({
  reader: z.string(),
  antenna: z.int(),
  measuredScans: z.int(),
  /** The calibration in force. */
  calibrationId: z.int().nullable(),
});
export type AntennaSummary = z.infer<typeof antennaSummarySchema>;
