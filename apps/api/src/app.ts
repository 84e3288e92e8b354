import Fastify, {
  type FastifyBaseLogger,
  type FastifyInstance,
  type FastifyReply,
  type RawReplyDefaultExpression,
  type RawRequestDefaultExpression,
  type RawServerDefault,
} from 'fastify';
import { serializerCompiler, validatorCompiler, type ZodTypeProvider } from 'fastify-type-provider-zod';
import { guardAccess } from './access';
import { parseBodies } from './bodies';
import type { ApiParts } from './parts';
import { answerErrors } from './refusal';

export type App = FastifyInstance<
  RawServerDefault,
  RawRequestDefaultExpression,
  RawReplyDefaultExpression,
  FastifyBaseLogger,
  ZodTypeProvider
>;

const MAX_BODY_BYTES = 16 * 1024;
const MAX_PARAMETER_LENGTH = 2048;
const MAX_CONNECTIONS = 1000;
const REQUEST_TIMEOUT_MS = 30_000;

/** A guarded server with no routes yet. */
export function createApp({ settings, logger }: ApiParts): App {
  const app = Fastify({
    bodyLimit: MAX_BODY_BYTES,
    requestTimeout: REQUEST_TIMEOUT_MS,
    routerOptions: { maxParamLength: MAX_PARAMETER_LENGTH, ignoreTrailingSlash: true },
    // An event stream never ends by itself, and must not hold up a shutdown.
    forceCloseConnections: true,
    frameworkErrors: (error, _request, reply: FastifyReply) =>
      reply.code(error.statusCode ?? 400).send({ error: error.message }),
  });
  app.server.maxConnections = MAX_CONNECTIONS;
  app.setValidatorCompiler(validatorCompiler);
  app.setSerializerCompiler(serializerCompiler);
  guardAccess(app, settings.http);
  parseBodies(app);
  answerErrors(app, logger);
  return app.withTypeProvider<ZodTypeProvider>();
}
