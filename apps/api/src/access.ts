import { createHash, timingSafeEqual } from 'node:crypto';
import { isIP } from 'node:net';
import type { Settings } from '@tagrange/settings';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { Refusal } from './refusal';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** The route tells nothing of the site, so it needs no token and other sites may link to it. */
    open?: boolean;
  }
}

const SAFETY_HEADERS = {
  'content-security-policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
};

function parseUrl(text: string): URL | undefined {
  return URL.canParse(text) ? new URL(text) : undefined;
}

/** DNS rebinding points the attacker's own name at this machine, so only names are suspect, never addresses. */
function checkHost({ headers }: FastifyRequest, allowedHosts: string[]): void {
  if (headers.host === undefined) return;
  const name = parseUrl(`http://${headers.host}`)?.hostname.replace(/^\[|\]$/g, '') ?? '';
  if (isIP(name) || name === 'localhost' || allowedHosts.includes(name)) return;
  throw new Refusal(403, 'This host name is not allowed. Use localhost, or add the name to http.allowedHosts.');
}

/** Browsers say where a request comes from, and a page cannot forge that. Other clients send neither header. */
function checkOrigin({ headers }: FastifyRequest, allowedHosts: string[]): void {
  const fetchSite = headers['sec-fetch-site'] ?? 'none';
  const origin = headers.origin === undefined ? undefined : parseUrl(headers.origin);
  const isOwnOrigin =
    headers.origin === undefined ||
    (origin !== undefined && (origin.host === headers.host || allowedHosts.includes(origin.hostname)));
  if (isOwnOrigin && (fetchSite === 'none' || fetchSite === 'same-origin')) return;
  throw new Refusal(403, 'Requests from other web pages are refused. Behind a proxy, set http.allowedHosts.');
}

function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}

function hasToken({ headers }: FastifyRequest, token: string): boolean {
  const given = /^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1] ?? '';
  return timingSafeEqual(digest(given), digest(token));
}

/** Every route is guarded unless it declares itself `open`. */
export function guardAccess(app: FastifyInstance, { token, allowedHosts }: Settings['http']): void {
  const names = allowedHosts.map((name) => name.toLowerCase());
  app.addHook('onRequest', async (request, reply) => {
    reply.headers(SAFETY_HEADERS);
    // A rebound page does not have the token, so with one any name will do.
    if (!token) checkHost(request, names);
    if (request.routeOptions.config.open) return;
    checkOrigin(request, names);
    if (token && !hasToken(request, token)) {
      reply.header('www-authenticate', 'Bearer');
      throw new Refusal(401, 'This server needs its token, sent as "Authorization: Bearer TOKEN".');
    }
  });
}
