import { z } from 'zod';

const link = { epc: z.string(), reader: z.string(), antenna: z.int() };

/** A scan with a measured distance. `epc` and `start` match a point of a calibration's report. */
export const measuredPointSchema = z.object({
  id: z.int(),
  ...link,
  start: z.string(),
  end: z.string(),
  distanceM: z.number(),
  reads: z.int(),
  channels: z.int(),
});
export type MeasuredPoint = z.infer<typeof measuredPointSchema>;

/** What one antenna has heard of a tag since a recording began. */
export const coverageSchema = z.object({
  ...link,
  reads: z.int(),
  /** In order of frequency. Channels that the reader is known to use are listed even with no reads. */
  channels: z.array(z.object({ frequencyMhz: z.number(), reads: z.int() })),
  /** The reader has been round its channels, so waiting will add no more. */
  enough: z.boolean(),
  /** Why these reads could not calibrate, and what to do. */
  problem: z.string().nullable(),
});
export type Coverage = z.infer<typeof coverageSchema>;
