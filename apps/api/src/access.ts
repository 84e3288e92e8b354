import { createHash, timingSafeEqual } from 'node:crypto';
import { isIP } from 'node:net';
import { type LayoutState, UserError } from '@tagrange/contract';
import type { Settings } from '@tagrange/settings';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { Refusal } from './refusal';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** The route tells nothing of the site, so it needs no token and other sites may link to it. */
    open?: boolean;
    /** Readers post to the route, so `http.readsToken` opens it. */
    takesReads?: boolean;
  }
  interface FastifyRequest {
    /** What its token may do. */
    access: LayoutState['access'];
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

function bearerOf({ headers }: FastifyRequest): string | undefined {
  return /^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1];
}

/** Some readers can send only a user name and a password. */
function passwordOf({ headers }: FastifyRequest): string | undefined {
  const login = /^Basic +(.+)$/i.exec(headers.authorization ?? '')?.[1];
  return (
    login &&
    Buffer.from(login, 'base64')
      .toString()
      .replace(/^[^:]*:/, '')
  );
}

function matches(given: string | undefined, token: string | undefined): boolean {
  return given !== undefined && token !== undefined && timingSafeEqual(digest(given), digest(token));
}

function checkReader(request: FastifyRequest, reply: FastifyReply, { token, readsToken }: Settings['http']): void {
  const given = bearerOf(request) ?? passwordOf(request);
  if (matches(given, readsToken) || matches(given, token)) return;
  reply.header('www-authenticate', 'Basic realm="tagrange"');
  throw new Refusal(401, 'Posting reads needs http.readsToken or http.token, as a bearer token or as the password.');
}

function checkToken(request: FastifyRequest, reply: FastifyReply, { token, lookToken }: Settings['http']): void {
  const given = bearerOf(request);
  if (matches(given, token)) return;
  if (!matches(given, lookToken)) {
    reply.header('www-authenticate', 'Bearer');
    throw new Refusal(401, 'This server needs its token, sent as "Authorization: Bearer TOKEN".');
  }
  request.access = 'look';
  if (request.method !== 'GET' && request.method !== 'HEAD') {
    throw new Refusal(403, 'This token can only look. A change needs http.token.');
  }
}

/** A lesser token that is no lesser, or that guards nothing, would promise a safety that is not there. */
function checkTokensDiffer({ token, lookToken, readsToken }: Settings['http']): void {
  if (lookToken && !token)
    throw new UserError('Without http.token anyone can make changes. Set it beside http.lookToken.');
  const tokens = [token, lookToken, readsToken].filter(Boolean);
  if (new Set(tokens).size < tokens.length)
    throw new UserError('http.token, http.lookToken and http.readsToken must differ.');
}

/** Every route is guarded unless it declares itself `open`. */
export function guardAccess(app: FastifyInstance, http: Settings['http']): void {
  checkTokensDiffer(http);
  const names = http.allowedHosts.map((name) => name.toLowerCase());
  app.decorateRequest('access', 'edit');
  app.addHook('onRequest', async (request, reply) => {
    reply.headers(SAFETY_HEADERS);
    const { open, takesReads } = request.routeOptions.config;
    const needsToken = Boolean(http.token || (takesReads && http.readsToken));
    // A rebound page does not have the token, so with one any name will do.
    if (!needsToken) checkHost(request, names);
    if (open) return;
    checkOrigin(request, names);
    if (needsToken) (takesReads ? checkReader : checkToken)(request, reply, http);
  });
}
