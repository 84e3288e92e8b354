import { z } from 'zod';
import { tcpPort, text } from '../fields';

export const http = z.strictObject({
  host: text.default('127.0.0.1'),
  port: tcpPort.default(8080),
  token: text.optional(),
  /** More names that a request's Host may have, as behind a reverse proxy. */
  allowedHosts: z.array(text).default([]),
});
