import { z } from 'zod';
import { tcpPort, text, topicFilter } from '../fields';

export const mqtt = z.strictObject({
  /** An outside broker. Without it, the embedded one listens on `host` and `port`. */
  url: text.optional(),
  host: text.default('127.0.0.1'),
  port: tcpPort.default(1883),
  /** The login at the outside broker, or the one that the embedded broker demands. */
  username: text.optional(),
  password: text.optional(),
  /** Paths of PEM files. */
  tls: z.strictObject({ ca: text.optional(), cert: text.optional(), key: text.optional() }).prefault({}),
  /** Makes the embedded broker take TLS on `host`. Plain MQTT then stays on this machine, unless `allowPlain` is set. */
  listenTls: z
    .strictObject({ cert: text, key: text, port: tcpPort.default(8883), allowPlain: z.boolean().default(false) })
    .optional(),
  /** More topics whose payloads name their reader. */
  topics: z.array(topicFilter).default([]),
  clientId: z
    .string()
    .regex(/^[\w.-]{1,64}$/, 'must be at most 64 letters, digits, dots, dashes and underscores')
    .optional(),
  shared: z.boolean().optional(),
});
