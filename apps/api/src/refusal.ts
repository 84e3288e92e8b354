import { BusyError, type Logger, NotFoundError, UserError } from '@tagrange/contract';
import type { FastifyError, FastifyInstance } from 'fastify';
import { z } from 'zod';

export const refusalSchema = z.object({ error: z.string().describe('The cause, and what to do about it') });

/** A request that is turned down with a status other than 400. */
export class Refusal extends UserError {
  constructor(
    readonly statusCode: number,
    message: string,
  ) {
    super(message);
  }
}

function statusOf(error: FastifyError): number {
  if (error instanceof NotFoundError) return 404;
  if (error instanceof BusyError) return 429;
  // The store wraps a locked or full database in this way. The request itself was sound.
  if (error instanceof UserError && error.cause) return 503;
  return error.statusCode ?? (error instanceof UserError ? 400 : 500);
}

function describeInvalid({ validation = [], validationContext }: FastifyError): string {
  return validation
    .map(({ instancePath, message }) => `${instancePath.slice(1) || validationContext}: ${message}`)
    .join('; ');
}

export function answerErrors(app: FastifyInstance, logger: Logger): void {
  app.setNotFoundHandler(() => {
    throw new NotFoundError('There is no such route. /api/openapi.json lists them all.');
  });
  app.setErrorHandler((error: FastifyError, request, reply) => {
    const status = statusOf(error);
    if (status !== 500) {
      return reply.code(status).send({ error: error.validation ? describeInvalid(error) : error.message });
    }
    // A driver's message can quote a connection string, so the cause goes only to the log.
    logger.error(`${request.method} ${request.routeOptions.url} failed: ${error.message}`);
    return reply.code(500).send({ error: 'The request failed on the server. Its log has the cause.' });
  });
}
