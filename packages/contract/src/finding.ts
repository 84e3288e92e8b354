import { z } from 'zod';
import { intervalSchema } from './estimate';
import { placeSchema } from './position';

/** All that a list shows of one tag. */
export const tagSummarySchema = z.object({
  epc: z.string(),
  name: z.string().nullable(),
  /** The name of its kind, or else its GS1 product code. */
  kind: z.string().nullable(),
  /** Null unless the EPC follows GS1's standard. Only a product's code has a `gtin` and a `serial`. */
  gs1: z.object({ uri: z.string(), gtin: z.string().nullable(), serial: z.string().nullable() }).nullable(),
  ignored: z.boolean(),
  /** The zone that it has arrived in and not departed from. */
  zone: z.string().nullable(),
  /** Without a `zone`: the one that it is more likely in than not, or was when it was last heard. */
  likelyZone: z.string().nullable(),
  /** Null unless its antennas agree on one place. */
  positionM: placeSchema.nullable(),
  radius95M: z.number().nullable(),
  moving: z.boolean(),
  /** The antenna with the least distance to it, if any has one. */
  nearest: z
    .object({ reader: z.string(), antenna: z.int(), distanceM: z.number(), intervalM: intervalSchema })
    .nullable(),
  /** Null for a tag that has a name, and has not been heard. */
  lastSeenAt: z.string().nullable(),
  stale: z.boolean(),
});
export type TagSummary = z.infer<typeof tagSummarySchema>;

export const tagOrderSchema = z.enum(['name', 'epc', 'kind', 'zone', 'lastSeen']);
export type TagOrder = z.infer<typeof tagOrderSchema>;

/** Only `ignored` counts the tags that are ignored. */
export const tagCountsSchema = z.object({
  tags: z.int(),
  /** Every zone of the layout, in its order. */
  zones: z.array(z.object({ name: z.string(), tags: z.int() })),
  inNoZone: z.int(),
  /** Those without a `positionM`. */
  unplaced: z.int(),
  stale: z.int(),
  ignored: z.int(),
  /** The commonest first. */
  kinds: z.array(z.object({ name: z.string(), tags: z.int() })),
});
export type TagCounts = z.infer<typeof tagCountsSchema>;

export const mapTagSchema = tagSummarySchema
  .pick({ epc: true, name: true, zone: true, moving: true, stale: true })
  .extend({ positionM: placeSchema, radius95M: z.number() });
export type MapTag = z.infer<typeof mapTagSchema>;

/** What has changed among the tags, apart from the time of their last sighting. */
export interface TagChanges {
  changed: TagSummary[];
  removed: string[];
  /** Too many changed to list them: ask for the tags again. */
  reload: boolean;
  counts: TagCounts;
}

/** A tag that an antenna hears at this moment. */
export const nearbyTagSchema = z.object({
  epc: z.string(),
  name: z.string().nullable(),
  reader: z.string(),
  antenna: z.int(),
  /** The mean of its last reads. */
  rssiDbm: z.number(),
  reads: z.int(),
});
export type NearbyTag = z.infer<typeof nearbyTagSchema>;
