import { mappingSchema } from '@tagrange/readers';
import { z } from 'zod';
import { listBy, name, timezone, topicFilter } from '../fields';
import { antenna } from './antenna';

const channelMhz = z.number().refine((value) => value >= 400 && value <= 3000, 'must be in MHz, like 915.25');

export const reader = z.strictObject({
  name,
  topic: topicFilter.optional(),
  hopTableMhz: z.array(channelMhz).min(1).optional(),
  /** For times that the reader sends without a zone. */
  timezone: timezone.optional(),
  mapping: mappingSchema.optional(),
  slopeSign: z.literal([1, -1]).optional(),
  antennas: listBy(['port'], antenna),
});

export type ReaderSettings = z.infer<typeof reader>;
