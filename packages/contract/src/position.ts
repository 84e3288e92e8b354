import { z } from 'zod';
import { intervalSchema } from './estimate';

/** x, then y, in the frame of the antennas' `positionM`. */
export const placeSchema = z.tuple([z.number(), z.number()]);
export type Place = z.infer<typeof placeSchema>;

/** What one scan says about where its tag is, before any calibration. */
export interface LinkSignal {
  /** The slope as a distance, cables included, under the reader's `sign`. Null without usable phase. */
  slope: { sign: 1 | -1; distanceM: number; sdM: number } | null;
  /** RSSI, averaged over the channels. */
  levelDb: number | null;
  /** How many separate looks the level rests on: the channels, where the reader names them. */
  looks: number;
}

export const positionSchema = z.object({
  epc: z.string(),
  /** The tag's name in the config. */
  name: z.string().nullable(),
  status: z.enum(['ok', 'ambiguous', 'too-few-antennas']),
  /** Unless the status is `ok`: why not, and what would settle it. */
  reason: z.string().nullable(),
  /** The likeliest solution. Null with too few antennas. */
  positionM: placeSchema.nullable(),
  /** The circle about `positionM` that holds the tag with 95% probability. If ambiguous, it spans the solutions. */
  radius95M: z.number().nullable(),
  /** Likeliest first: one if `ok`, several if `ambiguous`, none with too few antennas. */
  solutions: z.array(z.object({ positionM: placeSchema, radius95M: z.number(), probability: z.number() })),
  /** With one antenna: the distance from it along the floor. */
  ring: z.object({ centreM: placeSchema, radiusM: z.number(), intervalM: intervalSchema }).nullable(),
  /** The outlines of the smallest region that holds 95%, for any status. Fill them by the even-odd rule. */
  regionM: z.array(z.array(placeSchema)),
  /** The antennas that were combined. One that `disagrees` with the others had little say. */
  antennas: z.array(z.object({ reader: z.string(), antenna: z.int(), distanceM: z.number(), disagrees: z.boolean() })),
  /** The zones that the tag may be in, likeliest first. Zones may overlap. */
  zones: z.array(z.object({ name: z.string(), probability: z.number() })),
  /** The end of the newest scan. */
  time: z.string(),
  stale: z.boolean(),
  /** The tag is on the move, and this is the newest point of its trail. */
  moving: z.boolean(),
});
export type Position = z.infer<typeof positionSchema>;

/** The errors of positions, at spots that were left out of the fit. */
export interface PositionScore {
  /** How many spots got a position. */
  spots: number;
  /** How many got none, and so are in none of the figures. */
  unplaced: number;
  medianM: number | null;
  meanM: number | null;
  coverage95: number | null;
  medianRadiusM: number | null;
}
