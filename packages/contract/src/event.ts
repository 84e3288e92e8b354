import { z } from 'zod';
import { directionSchema } from './motion';

const stamp = {
  /** Grows with each event of the site, so a client can tell a repeat, and ask for what it has missed. */
  id: z.int(),
  /** By the service's clock, except that a crossing has the time of its reads. */
  time: z.string(),
};
const tag = { epc: z.string(), name: z.string().nullable() };

/** `left`: it was found outside the zone. `not-heard`: its readers work, and have not heard it for `staleAfterS`. */
export const departureReasonSchema = z.enum(['left', 'not-heard', 'layout-changed', 'ignored', 'expired']);
export type DepartureReason = z.infer<typeof departureReasonSchema>;

export const zoneEventSchema = z.object({
  ...tag,
  /** `arrived` has no `from`, `departed` has no `to`, and `moved` goes straight from one zone to another. */
  event: z.enum(['arrived', 'moved', 'departed']),
  from: z.string().nullable(),
  to: z.string().nullable(),
  /** Only a departure has one, unless it was stored in format 1. */
  reason: departureReasonSchema.nullable(),
  ...stamp,
});
export type ZoneEvent = z.infer<typeof zoneEventSchema>;

export const gateEventSchema = z.object({
  ...tag,
  event: z.literal('crossed'),
  gate: z.string(),
  direction: directionSchema,
  ...stamp,
});
export type GateEvent = z.infer<typeof gateEventSchema>;

export const readerEventSchema = z.object({
  event: z.enum(['reader-down', 'reader-up']),
  reader: z.string(),
  /** Why it counts as down, as a sentence. */
  reason: z.string().nullable(),
  ...stamp,
});
export type ReaderEvent = z.infer<typeof readerEventSchema>;

export const siteEventSchema = z.union([zoneEventSchema, gateEventSchema, readerEventSchema]);
export type SiteEvent = z.infer<typeof siteEventSchema>;

export const eventKindSchema = z.enum(['arrived', 'moved', 'departed', 'crossed', 'reader-down', 'reader-up']);
export type EventKind = z.infer<typeof eventKindSchema>;
