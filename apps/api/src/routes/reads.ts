import { z } from 'zod';
import type { App } from '../app';
import { text } from '../fields';
import type { ApiParts } from '../parts';

const storedSchema = z.object({ stored: z.int(), duplicates: z.int(), rejected: z.int() });
const params = z.object({ reader: text.min(1).describe('Names the reader where the payload does not') });

const CURES: Record<number, string> = {
  401: 'The password is wrong or missing. Give the reader Basic authentication, with any user name and http.readsToken as its password.',
  403: "The sender used a name for this server that is not allowed. Use the server's IP address, or set http.readsToken.",
  413: "The batch is too large. Lower the reader's batch limit, or raise limits.messageBytes.",
};

export function addReads(app: App, { settings, webhook }: ApiParts): void {
  if (!webhook) return;
  // A scope of its own, since the body goes to the decoders as it came: it may be JSON lines, or damaged.
  app.register(async (scope: App) => {
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser('*', { parseAs: 'buffer' }, async (_request: unknown, body: Buffer) => body);
    scope.post(
      '/api/reads/:reader',
      {
        config: { takesReads: true },
        bodyLimit: settings.limits.messageBytes,
        schema: {
          summary: "Store a reader's message, in any format that MQTT takes",
          description:
            'Bad reads are counted as rejected, and the answer is still 200, so that a reader does not send them for ever.',
          params,
          response: { 200: storedSchema },
        },
        async onResponse(request, { statusCode }): Promise<void> {
          const isFromPage = 'origin' in request.headers || 'sec-fetch-site' in request.headers;
          if (CURES[statusCode] && !isFromPage) webhook.refused(request.params.reader.slice(0, 128), CURES[statusCode]);
        },
      },
      // An R700 with nothing to report posts an empty batch, which counts as a sign of life.
      ({ params, body }) =>
        webhook.store(params.reader, body instanceof Buffer && body.length > 0 ? body : Buffer.from('[]')),
    );
  });
}
