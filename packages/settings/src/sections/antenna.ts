import { MAX_ANTENNA } from '@tagrange/readers';
import { z } from 'zod';
import { distanceM, epc, listBy } from '../fields';

export const antenna = z.strictObject({
  port: z.int().min(0).max(MAX_ANTENNA),
  /** x, y, and the height above the tags. */
  positionM: z
    .tuple([z.number(), z.number(), z.number().optional()], 'must be [x, y] or [x, y, height], in metres')
    .optional(),
  fixedPath: z.boolean().default(false),
  referenceTags: listBy(['epc'], z.strictObject({ epc, distanceM })),
});

export type AntennaEntry = z.infer<typeof antenna>;
