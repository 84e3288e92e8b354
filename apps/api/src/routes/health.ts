import { z } from 'zod';
import type { App } from '../app';
import type { ApiParts } from '../parts';

const readinessSchema = z.object({ ready: z.boolean() });

export function addHealth(app: App, { isReady }: ApiParts): void {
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
}
