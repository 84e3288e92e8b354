import { z } from 'zod';
import { epc, listBy, placeM, text } from '../fields';

/** The corner with the least x and y, then the opposite one. */
const corners = z
  .tuple([placeM, placeM], 'must be two corners, like [[0, 0], [12, 8]]')
  .refine(([low, high]) => low[0] < high[0] && low[1] < high[1], 'must start with the corner of least x and y');

export const room = z.strictObject({
  boundsM: corners.optional(),
  /** The path of a picture of the floor. */
  floorPlan: text.optional(),
  /** The picture's corners, if it does not fill `boundsM`. */
  floorPlanBoundsM: corners.optional(),
  /** Refits also learn from tags that nobody measured. */
  selfCalibrate: z.boolean().default(false),
  /** Tags that stay at a measured place. */
  referenceTags: listBy(['epc'], z.strictObject({ epc, placeM })).default([]),
});
