import { MAX_MESSAGE_BYTES } from '@tagrange/readers';
import { validate as isCron } from 'node-cron';
import { z } from 'zod';
import { epc, listBy, name, placeM, positive, text, timezone, topicFilter } from './fields';
import { gates } from './sections/gates';
import { http } from './sections/http';
import { kinds } from './sections/kinds';
import { mqtt } from './sections/mqtt';
import { reader } from './sections/reader';
import { room } from './sections/room';
import { webhooks } from './sections/webhooks';

export const settingsSchema = z.strictObject({
  /** A SQLite file or a postgres:// URL. */
  database: text.default('tagrange.db'),
  /** Reads are on disk before they are acknowledged. */
  syncCommits: z.boolean().default(true),
  mqtt: mqtt.prefault({}),
  http: http.prefault({}),
  refit: z
    .strictObject({
      cron: z.string().refine(isCron, 'must be a cron schedule such as "0 2 * * *"').default('0 2 * * *'),
      timezone: timezone.default('UTC'),
    })
    .prefault({}),
  scans: z.strictObject({ pauseS: positive.default(30), maxLengthS: positive.default(120) }).prefault({}),
  staleAfterS: positive.default(60),
  /** By time of arrival. */
  retention: z
    .strictObject({
      readsDays: positive.default(30),
      rejectedDays: positive.default(7),
      topicsDays: positive.default(7),
    })
    .prefault({}),
  limits: z
    .strictObject({
      messageBytes: z
        .int()
        .min(1024)
        .max(128 * 2 ** 20)
        .default(MAX_MESSAGE_BYTES),
      connections: z.int().min(2).default(1000),
      tags: z.int().min(1).default(5_000_000),
      queuedFits: z.int().min(1).default(1000),
    })
    .prefault({}),
  /** Threads that fit. By default this follows the number of cores. */
  workers: z.int().min(1).max(256).optional(),
  logLevel: z.enum(['debug', 'info', 'warn', 'error']).default('info'),
  readers: listBy(['name', 'topic', 'llrp'], reader),
  tags: listBy(['epc'], z.strictObject({ epc, name })),
  ignoredTags: listBy(['epc'], z.strictObject({ epc })),
  room: room.prefault({}),
  zones: listBy(['name'], z.strictObject({ name, polygonM: z.array(placeM).min(3) })),
  gates,
  kinds,
  webhooks,
  homeAssistant: z
    .strictObject({
      enabled: z.boolean().default(false),
      discoveryPrefix: topicFilter.regex(/^[^+#]+$/, 'must not hold + or #').default('homeassistant'),
    })
    .prefault({}),
});

export type Settings = z.infer<typeof settingsSchema>;
