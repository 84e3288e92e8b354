import { z } from 'zod';

export const zoneEventSchema = z.object({
  epc: z.string(),
  name: z.string().nullable(),
  /** `arrived` has no `from`, `departed` has no `to`, and `moved` goes straight from one zone to another. */
  event: z.enum(['arrived', 'moved', 'departed']),
  from: z.string().nullable(),
  to: z.string().nullable(),
  /** By the service's clock. */
  time: z.string(),
});
export type ZoneEvent = z.infer<typeof zoneEventSchema>;
