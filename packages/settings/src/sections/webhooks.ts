import { eventKindSchema } from '@tagrange/contract';
import { z } from 'zod';
import { listBy } from '../fields';

const isHttp = (url: string): boolean => URL.canParse(url) && /^https?:\/\/[^@/]+(\/|$)/i.test(url);

export const webhooks = listBy(
  ['url'],
  z.strictObject({
    url: z.string().refine(isHttp, 'must be an http:// or https:// address, without a user or password'),
    /** Signs each request. */
    secret: z.string().min(16),
    /** By default, every kind. */
    events: z.array(eventKindSchema).min(1).optional(),
  }),
);
