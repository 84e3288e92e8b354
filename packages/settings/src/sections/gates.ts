import { z } from 'zod';
import { listBy, name, placeM } from '../fields';

export const gates = listBy(
  ['name'],
  z.strictObject({
    name,
    /** Left and right are as seen from the first end, looking at the second. */
    lineM: z
      .tuple([placeM, placeM], 'must be the two ends of a line, like [[2, 0], [2, 3]]')
      .refine(([from, to]) => from[0] !== to[0] || from[1] !== to[1], 'must have two different ends'),
  }),
);
