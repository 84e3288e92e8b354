import { z } from 'zod';
import type { Coverage } from './point';
import { placeSchema } from './position';

/** One stay of a tag at a measured place, as all antennas heard it. */
export const spotSchema = z.object({
  id: z.int(),
  epc: z.string(),
  placeM: placeSchema,
  start: z.string(),
  end: z.string(),
  reads: z.int(),
  antennas: z.array(
    z.object({
      reader: z.string(),
      antenna: z.int(),
      /** Worked out from where the antenna is now said to be. Null if it has no position, and so learns nothing. */
      distanceM: z.number().nullable(),
      reads: z.int(),
      /** The most that one of its scans has. */
      channels: z.int(),
    }),
  ),
  /** Why the spot teaches less than it could, or looks mistyped, and what to do. */
  warnings: z.array(z.string()),
});
export type Spot = z.infer<typeof spotSchema>;

/** An antenna that hears the tag this much less than the best one might never go round its channels. */
const FAINT_SHARE = 0.1;
/** Without phase there are no channels to count, so the level is averaged for as long as an FCC sweep takes. */
const LEVEL_ONLY_MS = 10_000;

/** Whether the recording of a spot can end: every antenna that hears the tag well has all that it will get. */
export function enoughForSpot(coverages: readonly Coverage[], listenedMs: number): boolean {
  const mostReads = Math.max(...coverages.map(({ reads }) => reads));
  const isDone = ({ reads, enough, problem }: Coverage): boolean =>
    enough || reads < FAINT_SHARE * mostReads || (problem !== null && listenedMs >= LEVEL_ONLY_MS);
  return coverages.length > 0 && coverages.every(isDone);
}
