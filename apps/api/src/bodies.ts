import { UserError } from '@tagrange/contract';
import type { FastifyInstance } from 'fastify';

/** Reads every body as JSON, because `curl -d` labels it a form, and takes an empty one as none. */
export function parseBodies(app: FastifyInstance): void {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'string' }, async (_request: unknown, body: string) => {
    if (body.trim() === '') return undefined;
    try {
      return JSON.parse(body);
    } catch {
      throw new UserError('The body is not valid JSON.');
    }
  });
}
