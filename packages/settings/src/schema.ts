import { MAX_ANTENNA, MAX_MESSAGE_BYTES, mappingSchema } from '@tagrange/readers';
import { validate as isCron } from 'node-cron';
import { z } from 'zod';
import { distanceM, epc, listBy, name, placeM, tcpPort, timezone, topicFilter } from './fields';

const text = z.string().min(1);
const positive = z.number().positive();

const antenna = z.strictObject({
  port: z.int().min(0).max(MAX_ANTENNA),
  /** x, y, and the height above the tags. */
  positionM: z
    .tuple([z.number(), z.number(), z.number().optional()], 'must be [x, y] or [x, y, height], in metres')
    .optional(),
  fixedPath: z.boolean().default(false),
  referenceTags: listBy(['epc'], z.strictObject({ epc, distanceM })),
});

const channelMhz = z.number().refine((value) => value >= 400 && value <= 3000, 'must be in MHz, like 915.25');

const reader = z.strictObject({
  name,
  topic: topicFilter.optional(),
  hopTableMhz: z.array(channelMhz).min(1).optional(),
  /** For times that the reader sends without a zone. */
  timezone: timezone.optional(),
  mapping: mappingSchema.optional(),
  slopeSign: z.literal([1, -1]).optional(),
  antennas: listBy(['port'], antenna),
});

const mqtt = z.strictObject({
  /** An outside broker. Without it, the embedded one listens on `host` and `port`. */
  url: text.optional(),
  host: text.default('127.0.0.1'),
  port: tcpPort.default(1883),
  /** The login at the outside broker, or the one that the embedded broker demands. */
  username: text.optional(),
  password: text.optional(),
  /** Paths of PEM files. */
  tls: z.strictObject({ ca: text.optional(), cert: text.optional(), key: text.optional() }).prefault({}),
  /** More topics whose payloads name their reader. */
  topics: z.array(topicFilter).default([]),
  clientId: z
    .string()
    .regex(/^[\w.-]{1,64}$/, 'must be at most 64 letters, digits, dots, dashes and underscores')
    .optional(),
  shared: z.boolean().optional(),
});

const room = z.strictObject({
  /** The corner with the least x and y, then the opposite one. */
  boundsM: z
    .tuple([placeM, placeM], 'must be two corners, like [[0, 0], [12, 8]]')
    .refine(([low, high]) => low[0] < high[0] && low[1] < high[1], 'must start with the corner of least x and y')
    .optional(),
  /** The path of a picture that fills the bounds. */
  floorPlan: text.optional(),
});

export const settingsSchema = z.strictObject({
  /** A SQLite file or a postgres:// URL. */
  database: text.default('tagrange.db'),
  mqtt: mqtt.prefault({}),
  http: z
    .strictObject({
      host: text.default('127.0.0.1'),
      port: tcpPort.default(8080),
      token: text.optional(),
      /** More names that a request's Host may have, as behind a reverse proxy. */
      allowedHosts: z.array(text).default([]),
    })
    .prefault({}),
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
  readers: listBy(['name', 'topic'], reader),
  tags: listBy(['epc'], z.strictObject({ epc, name })),
  room: room.prefault({}),
  zones: listBy(['name'], z.strictObject({ name, polygonM: z.array(placeM).min(3) })),
  homeAssistant: z
    .strictObject({
      enabled: z.boolean().default(false),
      discoveryPrefix: topicFilter.regex(/^[^+#]+$/, 'must not hold + or #').default('homeassistant'),
    })
    .prefault({}),
});

export type Settings = z.infer<typeof settingsSchema>;
export type ReaderSettings = z.infer<typeof reader>;
export type AntennaEntry = z.infer<typeof antenna>;
