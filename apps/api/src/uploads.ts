import { UserError } from '@tagrange/contract';
import type { FastifyError, FastifyRequest } from 'fastify';
import type { App } from './app';
import { Refusal } from './refusal';

const MAX_UPLOAD_MB = 10;

/** The routes that `add` adds take a file as their body, whatever type it is sent as. */
export function addUploads(app: App, add: (uploads: App) => void): void {
  app.register(async (uploads) => {
    uploads.removeAllContentTypeParsers();
    uploads.addContentTypeParser(
      '*',
      { parseAs: 'buffer', bodyLimit: MAX_UPLOAD_MB * 2 ** 20 },
      async (_request: unknown, body: Buffer) => body,
    );
    uploads.setErrorHandler((error: FastifyError, _request, reply) => {
      if (error.statusCode !== 413) throw error;
      // A client that is cut off while it sends never reads the answer, so the rest is taken and thrown away.
      reply.removeHeader('connection');
      throw new Refusal(413, `The file is larger than ${MAX_UPLOAD_MB} MB.`);
    });
    add(uploads.withTypeProvider());
  });
}

export function uploadOf({ body, headers }: FastifyRequest): Buffer {
  if (headers['content-type']?.startsWith('multipart/') || !Buffer.isBuffer(body) || body.length === 0) {
    throw new UserError('Send the file itself as the body, as "curl --data-binary @FILE" does.');
  }
  return body;
}
