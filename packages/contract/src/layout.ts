import { z } from 'zod';
import { placeSchema } from './position';

/** The site at a glance, without any secret or path. */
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
    tls: z.boolean(),
    loopbackOnly: z.boolean(),
    needsLogin: z.boolean(),
  }),
});
export type Layout = z.infer<typeof layoutSchema>;

const antennaEntrySchema = z.looseObject({
  port: z.int(),
  name: z.string().optional(),
  positionM: z.array(z.number()).optional(),
});
const cornersSchema = z.tuple([placeSchema, placeSchema]);

/** The sections of the config that the database can hold too, in the config's own shape, with all of their keys. */
export const layoutSettingsSchema = z.object({
  readers: z.array(
    z.looseObject({ name: z.string(), llrp: z.unknown().optional(), antennas: z.array(antennaEntrySchema) }),
  ),
  room: z.looseObject({
    boundsM: cornersSchema.optional(),
    floorPlanBoundsM: cornersSchema.optional(),
    selfCalibrate: z.boolean().optional(),
  }),
  zones: z.array(z.looseObject({ name: z.string(), polygonM: z.array(placeSchema) })),
  gates: z.array(z.looseObject({ name: z.string(), lineM: cornersSchema })),
  kinds: z.array(z.looseObject({ name: z.string() })),
  tags: z.array(z.looseObject({ epc: z.string(), name: z.string() })),
  ignoredTags: z.array(z.looseObject({ epc: z.string() })),
});
export type LayoutSettings = z.infer<typeof layoutSettingsSchema>;

export const layoutStateSchema = z.object({
  /** What is in force: the config file over the database. */
  settings: layoutSettingsSchema,
  /** The part that the config file sets, in the same shape. It cannot be changed from here. */
  inConfig: z.record(z.string(), z.unknown()),
  /** Stored entries that are left out because they conflict with the config file, each as a sentence. */
  problems: z.array(z.string()),
  /** The version changes with the picture. */
  floorPlan: z.object({ version: z.string(), inConfig: z.boolean() }).nullable(),
  /** What the request's token may do. */
  access: z.enum(['edit', 'look']),
  /** This machine's IPv4 addresses on its networks, for the settings of a reader. */
  addresses: z.array(z.string()),
});
export type LayoutState = z.infer<typeof layoutStateSchema>;

/**
 * A change to the layout, in the config's shape. What it does not mention stays, and null unsets a key. An entry of a
 * list is found by its `epc`, `port` or `name`, and added if it is new; `remove: true` removes it, and `rename`
 * gives it another name: `{ zones: [{ name: 'Dock', rename: 'Bay' }, { name: 'Hall', remove: true }] }`.
 */
export type LayoutChange = { [Section in keyof LayoutSettings]?: unknown };

export const namesImportSchema = z.object({
  named: z.int(),
  rejected: z.array(z.object({ line: z.int(), reason: z.string() })),
});
export type NamesImport = z.infer<typeof namesImportSchema>;
