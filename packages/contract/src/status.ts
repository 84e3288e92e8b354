import { z } from 'zod';
import { refitSchema } from './refit';

export const antennaHealthSchema = z.object({
  port: z.int(),
  /** `silent`: no read for `staleAfterS`. `unplugged`: the reader says so. `idle`: no live read is expected. */
  state: z.enum(['up', 'silent', 'unplugged', 'idle']),
  /** Why it is silent or unplugged, and what to check. */
  reason: z.string().nullable(),
  /** When a live read last arrived. */
  lastReadAt: z.string().nullable(),
});
export type AntennaHealth = z.infer<typeof antennaHealthSchema>;

/** Whether a reader and its antennas are working. */
export const readerStateSchema = z.object({
  name: z.string(),
  /** `down`: its connection has failed, or nothing has come for `staleAfterS`. `idle`: it has not been heard live. */
  state: z.enum(['up', 'down', 'idle']),
  /** Why it is down, and what to check. */
  reason: z.string().nullable(),
  /** Its last sign of life: a live read, a heartbeat or an LLRP keepalive. */
  aliveAt: z.string().nullable(),
  antennas: z.array(antennaHealthSchema),
});
export type ReaderState = z.infer<typeof readerStateSchema>;

/** Something that keeps reads from arriving, or from being of use. */
export const problemSchema = z.object({
  /** For scripts, such as `login-refused` or `unread-topic`. */
  kind: z.string(),
  reader: z.string().nullable(),
  /** The cause and the cure, in full sentences. */
  message: z.string(),
  /** When it was last seen. */
  at: z.string(),
});
export type Problem = z.infer<typeof problemSchema>;

export const readerHealthSchema = readerStateSchema.extend({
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
  /** Scans at a measured distance. */
  measuredScans: z.int(),
  /** Scans at a measured place. */
  spotScans: z.int(),
  calibratedAntennas: z.int(),
  /** Pairs of tag and antenna that wait for a newer estimate. */
  pendingFits: z.int(),
  /** Scheduler processes that are running. */
  schedulers: z.int(),
  readers: z.array(readerHealthSchema),
  problems: z.array(problemSchema),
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
