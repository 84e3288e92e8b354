import { z } from 'zod';
import { placeM, text } from '../fields';

export const room = z.strictObject({
  /** The corner with the least x and y, then the opposite one. */
  boundsM: z
    .tuple([placeM, placeM], 'must be two corners, like [[0, 0], [12, 8]]')
    .refine(([low, high]) => low[0] < high[0] && low[1] < high[1], 'must start with the corner of least x and y')
    .optional(),
  /** The path of a picture that fills the bounds. */
  floorPlan: text.optional(),
});
