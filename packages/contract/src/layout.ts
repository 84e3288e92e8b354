import { z } from 'zod';
import { placeSchema } from './position';

/** What the config says of the site, without any secret or path. */
export const layoutSchema = z.object({
  tags: z.array(z.object({ epc: z.string(), name: z.string() })),
  /** The antennas that have a position. */
  antennas: z.array(z.object({ reader: z.string(), antenna: z.int(), positionM: placeSchema })),
  zones: z.array(z.object({ name: z.string(), polygonM: z.array(placeSchema) })),
  boundsM: z.tuple([placeSchema, placeSchema]).nullable(),
  hasFloorPlan: z.boolean(),
  staleAfterS: z.number(),
  /** Where readers publish. */
  broker: z.object({
    embedded: z.boolean(),
    /** Null for an embedded broker that listens on every address. */
    host: z.string().nullable(),
    port: z.int(),
    loopbackOnly: z.boolean(),
    needsLogin: z.boolean(),
  }),
});
export type Layout = z.infer<typeof layoutSchema>;
