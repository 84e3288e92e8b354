import { MAX_ANTENNA } from '@tagrange/readers';
import { z } from 'zod';
import { distanceM, epc, listBy, name } from '../fields';

export const antenna = z.strictObject({
  port: z.int().min(0).max(MAX_ANTENNA),
  name: name.optional(),
  /** x, y, and the height above the tags. */
  positionM: z
    .tuple([z.number(), z.number(), z.number().optional()], 'must be [x, y] or [x, y, height], in metres')
    .optional(),
  /** Where it faces, anticlockwise from the x axis. Learned if absent. */
  directionDeg: z.number().min(-360).max(360).optional(),
  /** The farthest that tags must be ranged from this antenna. */
  reachM: distanceM.optional(),
  fixedPath: z.boolean().default(false),
  referenceTags: listBy(['epc'], z.strictObject({ epc, distanceM })),
});

export type AntennaEntry = z.infer<typeof antenna>;
