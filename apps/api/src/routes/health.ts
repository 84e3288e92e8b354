import { rejectedSchema, statusSchema } from '@tagrange/contract';
import { z } from 'zod';
import type { App } from '../app';
import { pageQuery, sendPage } from '../paging';
import type { ApiParts } from '../parts';

const readinessSchema = z.object({ ready: z.boolean() });

export function addHealth(app: App, { site, isReady }: ApiParts): void {
  app.get(
    '/healthz',
    {
      config: { open: true },
      schema: {
        summary: '200 once subscribed and ready, else 503',
        security: [],
        response: { 200: readinessSchema, 503: readinessSchema },
      },
    },
    (_request, reply) => {
      const ready = isReady();
      reply.code(ready ? 200 : 503);
      return { ready };
    },
  );
  app.get('/api/status', { schema: { summary: 'Counts and health', response: { 200: statusSchema } } }, () =>
    site.health.status(),
  );
  app.get(
    '/api/rejects',
    {
      schema: {
        summary: 'Rejected messages and rows, newest first',
        querystring: pageQuery,
        response: { 200: z.array(rejectedSchema) },
      },
    },
    async ({ query }, reply) => sendPage(reply, query, await site.health.rejects(query)),
  );
}
