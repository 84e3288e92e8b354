import { z } from 'zod';
import { tcpPort, text } from '../fields';

export const http = z.strictObject({
  host: text.default('127.0.0.1'),
  port: tcpPort.default(8080),
  token: text.optional(),
  /** Opens what can be looked at, and changes nothing. */
  lookToken: text.optional(),
  /** Lets a reader post its reads, and opens nothing else. */
  readsToken: text.optional(),
  /** More names that a request's Host may have, as behind a reverse proxy. */
  allowedHosts: z.array(text).default([]),
});
