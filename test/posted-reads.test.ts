import { afterEach, expect, test } from 'vitest';
import { killChildren } from './support/children';
import { configured, serve } from './support/serve';
import { until } from './support/until';

afterEach(killChildren);

const basic = (password: string) => ({ authorization: `Basic ${btoa(`anyone:${password}`)}` });
const bearer = (token: string) => ({ authorization: `Bearer ${token}` });
const impinj = (epcHex: string) => ({
  timestamp: '2026-03-01T08:00:00.120456789Z',
  eventType: 'tagInventory',
  tagInventoryEvent: { epcHex, antennaPort: 1, peakRssiCdbm: -5850, frequency: 915250, phaseAngle: 138.08 },
});
const zebra = (idHex: string) => ({
  type: 'CUSTOM',
  timestamp: '2026-03-01T08:00:00.120+0000',
  data: { idHex, antenna: 2, channel: 915.25, peakRssi: -58, phase: -41.5 },
});

async function poster(config: string) {
  const served = await serve(['--role', 'api'], { cwd: configured(config) });
  async function post(path: string, body: string | undefined, headers = {}) {
    const response = await fetch(new URL(path, served.httpUrl), { method: 'POST', body, headers });
    return { status: response.status, ...(await response.json()) };
  }
  return { served, post };
}

test('what MQTT takes can be posted, and is stored by the time of the answer', async () => {
  const { served, post } = await poster('limits: { messageBytes: 100000 }');
  const json = { 'content-type': 'application/json' };
  const batch = JSON.stringify(Array.from({ length: 200 }, (_, i) => impinj(`A${i}`)));
  expect(await post('/api/reads/dock', batch, json)).toEqual({ status: 200, stored: 200, duplicates: 0, rejected: 0 });
  expect(await post('/api/reads/dock', batch, json)).toMatchObject({ stored: 0, duplicates: 200 });
  const lines = `${JSON.stringify(zebra('b1'))}\n{"data": \n${JSON.stringify(zebra('b2'))}`;
  expect(await post('/api/reads/gate%2F1', lines)).toMatchObject({ status: 200, stored: 2, rejected: 1 });
  expect(await served.status()).toMatchObject({ reads: 202, readers: [{ name: 'dock' }, { name: 'gate/1' }] });

  expect(await post('/api/reads/dock', `[${batch},${batch},${batch}]`)).toMatchObject({ status: 413 });
  await until('the cure', async () => (await served.status()).problems[0]?.message.includes('batch limit'));
  expect(await post('/api/reads/dock', batch, { origin: 'http://elsewhere.example' })).toMatchObject({ status: 403 });
});

test('an empty batch is a sign of life, but makes up no reader', async () => {
  const { served, post } = await poster('readers: [{ name: dock }]');
  expect(await post('/api/reads/stranger', '[]')).toEqual({ status: 200, stored: 0, duplicates: 0, rejected: 0 });
  expect(await post('/api/reads/dock', undefined)).toMatchObject({ status: 200, rejected: 0 });
  await until('the reader to be up', async () => (await served.status()).readers[0].state === 'up');
  expect((await served.status()).readers).toHaveLength(1);
});

test("the readers' token posts reads and does nothing else, and a wrong one shows in status until it is mended", async () => {
  const { served, post } = await poster(
    'http: { token: full-secret, lookToken: look-secret, readsToken: reads-secret }',
  );
  const status = (headers: Record<string, string>) => fetch(new URL('/api/status', served.httpUrl), { headers });
  const problems = async () => (await (await status(bearer('full-secret'))).json()).problems;
  const body = JSON.stringify([impinj('A1')]);
  for (const headers of [{}, basic('mistyped'), bearer('look-secret')]) {
    expect(await post('/api/reads/dock', body, headers)).toMatchObject({ status: 401 });
  }
  const problem = await until('the problem', async () => (await problems())[0]);
  expect(problem).toMatchObject({ kind: 'post-refused', message: expect.stringMatching(/"dock".*http.readsToken/) });

  expect(await post('/api/reads/dock', body, basic('reads-secret'))).toMatchObject({ status: 200, stored: 1 });
  expect(await post('/api/reads/dock', body, bearer('reads-secret'))).toMatchObject({ status: 200, duplicates: 1 });
  await until('the problem to go', async () => (await problems()).length === 0);
  for (const headers of [basic('reads-secret'), bearer('reads-secret')]) {
    expect([(await status(headers)).status, (await post('/api/refits', undefined, headers)).status]).toEqual([
      401, 401,
    ]);
  }
  expect(served.output()).not.toMatch(/-secret|mistyped/);
});
