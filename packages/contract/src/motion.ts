import { z } from 'zod';

// Estimates and positions hold a moving tag's newest point, so this file cannot borrow their pairs.
const pair = z.tuple([z.number(), z.number()]);

export const trackPointSchema = z.object({
  /** By the reader's clock. */
  time: z.string(),
  /** Null without a calibration, like its 95% interval. */
  distanceM: z.number().nullable(),
  intervalM: pair.nullable(),
  /** The change of distance since the run began. Null where the phase was lost, like the velocity. */
  displacementM: z.number().nullable(),
  /** Positive away from the antenna. */
  velocityMps: z.number().nullable(),
  /** How often the phase was lost before this point. Displacements compare to the centimetre only where it is equal. */
  losses: z.int(),
});
export type TrackPoint = z.infer<typeof trackPointSchema>;

/** What one antenna can say of a tag's way. `passed` means that it came nearer and then went away. */
export const passageSchema = z.enum(['stayed', 'approached', 'passed', 'went-away']);
export type Passage = z.infer<typeof passageSchema>;

/** One unbroken run of a link's reads. */
export const trackSchema = z.object({
  epc: z.string(),
  reader: z.string(),
  antenna: z.int(),
  /** Null if the reads do not tell. */
  passage: passageSchema.nullable(),
  points: z.array(trackPointSchema),
});
export type Track = z.infer<typeof trackSchema>;

export const trailPointSchema = z.object({
  /** By the reader's clock. */
  time: z.string(),
  positionM: pair,
  radius95M: z.number(),
  /** Along x, then y. */
  velocityMps: pair,
  moving: z.boolean(),
});
export type TrailPoint = z.infer<typeof trailPointSchema>;

/** As seen by someone who stands on the gate's first point and looks at its second. */
export const directionSchema = z.enum(['left-to-right', 'right-to-left']);
export type Direction = z.infer<typeof directionSchema>;

export const crossingSchema = z.object({
  gate: z.string(),
  direction: directionSchema,
  /** When the tag was on the line, by the reader's clock. */
  time: z.string(),
});
export type Crossing = z.infer<typeof crossingSchema>;

/** One unbroken run of a tag's reads, at all the antennas that have a position. */
export const trailSchema = z.object({
  epc: z.string(),
  points: z.array(trailPointSchema),
  crossings: z.array(crossingSchema),
});
export type Trail = z.infer<typeof trailSchema>;
