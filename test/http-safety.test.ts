import { writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { scratch, tagrange } from './support/command';
import { serveWith } from './support/dock';
import type { Served } from './support/serve';

/** Unlike fetch, this sends the Host and Sec-Fetch headers that it is given, and leaves the path as it is. */
function send(served: Served, method: string, path: string, headers: Record<string, string> = {}, body?: string) {
  return new Promise<{ status?: number; headers: Record<string, unknown>; body: string }>((resolve, reject) => {
    request(served.httpUrl, { method, path, headers }, async (response) => {
      resolve({ status: response.statusCode, headers: response.headers, body: await text(response) });
    })
      .on('error', reject)
      .end(body);
  });
}

describe('without a token', () => {
  let served: Served;
  const statusOf = async (method: string, path: string, headers?: Record<string, string>, body?: string) =>
    (await send(served, method, path, headers, body)).status;
  beforeAll(async () => {
    served = await serveWith(
      {
        http: { allowedHosts: ['Tags.example'] },
        room: {
          boundsM: [
            [0, 0],
            [1, 1],
          ],
          floorPlan: 'plan.svg',
        },
      },
      { 'plan.svg': '<svg/>' },
    );
  });
  afterAll(() => served.stop());

  test('curl can refit, with or without an empty body', async () => {
    expect(served.httpUrl).toMatch(/^http:\/\/127\.0\.0\.1:/);
    expect(await statusOf('POST', '/api/refits')).toBe(200);
    for (const type of ['application/json', 'application/x-www-form-urlencoded']) {
      expect(await statusOf('POST', '/api/refits', { 'content-type': type }, '')).toBe(200);
    }
  });

  test.each([
    { origin: 'http://other.example' },
    { origin: 'null' },
    { origin: 'http://127.0.0.1:1' },
    { 'sec-fetch-site': 'cross-site' },
    { 'sec-fetch-site': 'same-site' },
    { host: 'rebound.example', origin: 'http://rebound.example', 'sec-fetch-site': 'same-origin' },
    { host: '127.0.0.1.rebound.example' },
  ] as Record<string, string>[])('a request with %j is refused, and does nothing', async (headers) => {
    const before = (await served.status()).lastRefit;
    expect(await statusOf('POST', '/api/refits', headers)).toBe(403);
    expect(await statusOf('GET', '/api/tags', headers)).toBe(403);
    expect((await served.status()).lastRefit).toEqual(before);
  });

  test('its own page, a listed proxy and a link to the dashboard are let in', async () => {
    expect(await statusOf('POST', '/api/refits', { origin: served.httpUrl, 'sec-fetch-site': 'same-origin' })).toBe(
      200,
    );
    expect(
      await statusOf('POST', '/api/refits', { origin: 'https://tags.example', 'sec-fetch-site': 'same-origin' }),
    ).toBe(200);
    for (const host of ['localhost:8080', '[::1]:8080', 'tags.example']) {
      expect(await statusOf('GET', '/api/tags', { host })).toBe(200);
    }
    expect(await statusOf('GET', '/', { 'sec-fetch-site': 'cross-site' })).toBe(200);
  });

  test('the page cannot be framed or load from outside, and the floor plan cannot run', async () => {
    const policy = (await send(served, 'GET', '/')).headers['content-security-policy'];
    expect(policy).toMatch(/default-src 'none'.*frame-ancestors 'none'/);
    expect(policy).not.toMatch(/unsafe|http|\*/);
    expect(await send(served, 'GET', '/api/floor-plan')).toMatchObject({
      body: '<svg/>',
      headers: { 'content-security-policy': expect.stringMatching(/^sandbox;/) },
    });
  });

  test('a large body is refused, and no other file is served', async () => {
    expect(await statusOf('POST', '/api/points', {}, ' '.repeat(20_000))).toBe(413);
    for (const path of ['/../cli.js', '/%2e%2e/cli.js', '/tagrange.yaml'])
      expect(await statusOf('GET', path)).toBe(404);
  });
});

describe('with a token', () => {
  const token = 'a-secret-token-for-http';
  const login = { authorization: `Bearer ${token}` };
  let served: Served;
  let routes: [method: string, path: string][];
  beforeAll(async () => {
    served = await serveWith({ http: { token }, mqtt: { username: 'reader', password: 'a-secret-password' } });
    const { paths } = JSON.parse((await send(served, 'GET', '/api/openapi.json', login)).body);
    routes = Object.keys(paths).flatMap((path) =>
      Object.keys(paths[path]).map((method): [string, string] => [method.toUpperCase(), path.replace(/\{\w+\}/, '1')]),
    );
  });
  afterAll(() => served.stop());

  test('every route but the readiness check and the page needs it', async () => {
    const open: string[] = [];
    for (const [method, path] of [...routes, ['GET', '/'], ['GET', '/%61pi/status']]) {
      for (const headers of [{}, { authorization: `Bearer ${token}x` }] as Record<string, string>[]) {
        if ((await send(served, method, path, headers)).status !== 401) open.push(path);
      }
    }
    expect(routes.length).toBeGreaterThan(20);
    expect([...new Set(open)]).toEqual(['/healthz', '/']);
  });

  test('no reply and no log line holds a secret', async () => {
    for (const [method, path] of routes.filter(([, path]) => path !== '/api/events')) {
      const { status, body } = await send(served, method, path, login);
      expect([200, 400, 404], path).toContain(status);
      expect(body).not.toContain('a-secret');
    }
    expect(served.output()).not.toContain('a-secret');
  });
});

test('listening beyond loopback without a token is refused in one sentence', async () => {
  const cwd = scratch();
  writeFileSync(join(cwd, 'wide.yaml'), 'http: { host: 0.0.0.0 }');
  const { code, stderr } = await tagrange(['serve', '--config', 'wide.yaml', '--role', 'api', '--http-port', '0'], {
    cwd,
  });
  expect([code, stderr.trim().split('\n')]).toEqual([1, [expect.stringContaining('http.token')]]);
});
