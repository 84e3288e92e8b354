// biome-ignore-all lint/suspicious/noTemplateCurlyInString: this is the config's own syntax for variables.
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { afterEach, expect, it, onTestFinished } from 'vitest';
import { killChildren } from './support/children';
import { endClients, mqttClient, publishReads } from './support/clients';
import { scratch, tagrange, tagrangeJson } from './support/command';
import { onEachDatabase } from './support/databases';
import { csvFile } from './support/feed';
import { roomConfig, sweepAt } from './support/room';
import { configured, serve } from './support/serve';
import { until } from './support/until';

const SVG = '<?xml version="1.0"?>\n<!-- <plan> -->\n<svg xmlns="http://www.w3.org/2000/svg"><script>1</script></svg>';
const SGTIN = '3074257BF7194E4000001A85';

afterEach(async () => {
  await endClients();
  await killChildren();
});

function send({ httpUrl }, method, path, body?, token?) {
  const isRaw = body === undefined || typeof body === 'string' || Buffer.isBuffer(body);
  const headers = token ? { authorization: `Bearer ${token}` } : {};
  return fetch(new URL(path, httpUrl), { method, headers, body: isRaw ? body : JSON.stringify(body) });
}
const change = (served, body, token?) => send(served, 'PATCH', '/api/layout/settings', body, token);

/** The events of a stream so far, kept up to date. */
async function stream(served, query) {
  const events = [];
  const { body } = await send(served, 'GET', `/api/events?${query}`);
  void (async () => {
    let text = '';
    for await (const chunk of body.pipeThrough(new TextDecoderStream())) {
      const blocks = (text + chunk).split('\n\n');
      text = blocks.pop();
      for (const [, name, data] of blocks.join('\n').matchAll(/event: (.*)\ndata: (.*)/g))
        events.push({ name, data: JSON.parse(data) });
    }
  })().catch(() => {});
  return events;
}

onEachDatabase((newDatabase, kind) => {
  it('reaches every process and command, and goes with a backup and a move', async () => {
    const database = await newDatabase();
    const [first, second] = [await serve(['--db', database]), await serve(['--db', database, '--role', 'api'])];
    const events = await stream(second, 'events=layout,tags,status');

    // Changes that two processes make at once are all kept.
    const names = ['B0', 'B1', 'B2', 'B3', 'B4', 'B5'].map((epc) => ({ epc, name: `Box ${epc}` }));
    await Promise.all(names.map((tag, i) => change(i % 2 ? first : second, { tags: [tag] })));
    expect((await change(first, roomConfig)).status).toBe(200);
    expect((await send(first, 'PUT', '/api/floor-plan', SVG)).status).toBe(200);
    const imported = await send(first, 'POST', '/api/layout/names', `epc,name\n${SGTIN},Toolbox\nxyz,Stray\n`);
    expect(await imported.json()).toMatchObject({ named: 1, rejected: [{ line: 3 }] });
    const state = await second.get('/api/layout/settings');
    expect(state).toMatchObject({
      settings: { zones: roomConfig.zones, tags: expect.arrayContaining(names) },
      access: 'edit',
    });

    const reader = await mqttClient(first.brokerUrl);
    const reads = [...sweepAt(SGTIN, [0.3, 0.3], 0, [1]), ...sweepAt('C1', [5, 4], 0, [1])];
    await publishReads(reader, reads, 1000);
    const nearby = await until('both to be near', async () => {
      await publishReads(reader, reads.slice(0, 1).concat(reads.slice(-1)), 2);
      const tags = await second.get('/api/find/nearby?antenna=1');
      return tags.length === 2 && tags;
    });
    expect(nearby.map(({ name }) => name)).toEqual(['Toolbox', null]);
    await until('the stream to tell of the tag', () =>
      events.some(({ data }) => data.changed?.some(({ name, stale }) => name === 'Toolbox' && !stale)),
    );
    expect(new Set(events.map(({ name }) => name))).toEqual(new Set(['layout', 'tags', 'status']));
    expect(await second.get('/api/find?search=80614141123458')).toMatchObject([
      { name: 'Toolbox', gs1: { serial: '6789' } },
    ]);
    expect(await tagrangeJson(['distance', 'toolbox', '--db', database])).toMatchObject([{ epc: SGTIN }]);

    const folder = scratch();
    let copy = join(folder, 'copy.db');
    await tagrangeJson(['backup', copy, '--db', database]);
    if (kind === 'postgres') {
      const moved = await newDatabase();
      await tagrangeJson(['move', moved, '--db', copy]);
      copy = moved;
    }
    const exported = await tagrange(['layout', '--db', copy, '--floor-plan', join(folder, 'plan.svg')]);
    expect(exported.stdout).toBe(await (await send(first, 'GET', '/api/layout/export')).text());
    expect(existsSync(join(folder, 'plan.svg'))).toBe(true);
    expect(await tagrangeJson(['layout'], { cwd: configured(exported.stdout) })).toEqual(state.settings);
  });
});

it("takes up a reader's topic and hop table without a restart", async () => {
  const served = await serve();
  await change(served, { readers: [{ name: 'hall', topic: 'site/hall', hopTableMhz: [903.25, 911.75] }] });
  const reader = await mqttClient(served.brokerUrl);
  const read = { epc: 'A1', antenna: 1, time: '2026-03-01T08:00:00Z', channelIndex: 2, phaseRad: 1, rssiDbm: -50 };
  await until('a read to be stored', async () => {
    await reader.publishAsync('site/hall', JSON.stringify(read), { qos: 1 });
    return (await served.status()).reads > 0;
  });
  expect(await tagrangeJson(['export'], { cwd: served.cwd })).toMatchObject([{ reader: 'hall', frequencyMhz: 911.75 }]);
});

it('lets the config win, keeps uploads harmless, and lets the look token only look', async () => {
  const served = await serve([], {
    cwd: configured('http: { token: all, lookToken: look }\ntags: [{ epc: A1, name: Drill }]'),
  });
  const status = async (...request) => (await send(served, ...request)).status;
  expect((await change(served, { tags: [{ epc: 'A1', name: 'Saw' }] }, 'all')).status).toBe(409);
  expect(await (await send(served, 'GET', '/api/layout/settings', undefined, 'look')).json()).toMatchObject({
    access: 'look',
    inConfig: { tags: [{ epc: 'A1', name: 'Drill' }] },
  });
  const { paths } = await (await send(served, 'GET', '/api/openapi.json', undefined, 'look')).json();
  const writes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.keys(methods)
      .filter((method) => method !== 'get')
      .map((method) => [method.toUpperCase(), path.replace(/\{\w+\}/g, '1')]),
  );
  expect(writes).toContainEqual(['PUT', '/api/floor-plan']);
  for (const [method, path] of writes)
    expect([401, 403], path).toContain(await status(method, path, undefined, 'look'));

  expect(await status('PUT', '/api/floor-plan', '<html><svg></svg></html>', 'all')).toBe(400);
  const tooLarge = await send(served, 'PUT', '/api/floor-plan', Buffer.alloc(10 * 2 ** 20 + 1), 'all');
  expect([tooLarge.status, await tooLarge.json()]).toEqual([413, { error: 'The file is larger than 10 MB.' }]);
  expect(await status('PUT', '/api/floor-plan', SVG, 'all')).toBe(200);
  const { headers } = await send(served, 'GET', '/api/floor-plan', undefined, 'look');
  expect(headers.get('content-type')).toBe('image/svg+xml');
  expect(headers.get('content-security-policy')).toMatch(/^sandbox; default-src 'none'/);
  expect(await status('DELETE', '/api/floor-plan', undefined, 'all')).toBe(200);
  expect(await status('GET', '/api/floor-plan', undefined, 'all')).toBe(404);
});

it('asks a command only for the secrets that it uses', async () => {
  const cwd = configured(
    'mqtt: { username: a, password: "${UNSET_A}" }\nwebhooks: [{ url: "http://127.0.0.1:1", secret: "${UNSET_B}" }]',
  );
  writeFileSync(
    join(cwd, 'reads.csv'),
    'epc,reader,antenna,time,frequency_mhz,phase_rad,rssi_dbm\nA1,dock,1,2026-03-01T08:00:00Z,915.25,1,-50\n',
  );
  for (const args of [['status'], ['import', 'reads.csv'], ['distance'], ['backup', 'copy.db']]) {
    expect(await tagrange(args, { cwd }), args[0]).toMatchObject({ code: 0 });
  }
  expect(await tagrange(['serve'], { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('UNSET_A is not set'),
  });
});

it('takes a name wherever a command or a route takes an EPC', async () => {
  const tags = [
    { epc: 'A1', name: 'Tool box' },
    { epc: 'B1', name: 'Crate' },
    { epc: 'B2', name: 'Crate' },
  ];
  const cwd = configured(JSON.stringify({ ...roomConfig, tags }));
  const file = csvFile([...sweepAt('A1', [2, 2], 0, [1]), ...sweepAt('B1', [3, 2], 0, [1])]);
  const { stored } = await tagrangeJson(['import', file, '--epc', 'tool box'], { cwd });
  expect(stored).toBe(sweepAt('A1', [2, 2], 0, [1]).length);
  await tagrangeJson(['import', file], { cwd });
  for (const command of ['distance', 'history', 'position', 'track', 'export --epc']) {
    const rows = await tagrangeJson([...command.split(' '), 'tool box'], { cwd });
    expect(new Set(rows.map(({ epc }) => epc)), command).toEqual(new Set(['A1']));
  }

  const served = await serve([], { cwd });
  expect(await served.get('/api/tags/Tool%20box')).toMatchObject([{ epc: 'A1' }]);
  expect(await served.get('/api/event-log?epc=tool%20box')).toEqual([]);
  await expect(served.get('/api/tags/Crate')).rejects.toThrow(/400.*2 tags are named/);
  await expect(served.get('/api/tags/Ladder')).rejects.toThrow('404');
});

it('hurries a tag while a stream follows it', async () => {
  const served = await serve();
  await publishReads(await mqttClient(served.brokerUrl), sweepAt('A1', [2, 2], 0, [1]), 1000);
  const database = new Database(join(served.cwd, 'tagrange.db'));
  onTestFinished(() => database.close());
  // A new tag may be hurried for being new.
  await until('the fit', async () => (await served.status()).pendingFits === 0);
  const hurriedMs = () => database.prepare('select hurried_ms from links').pluck().get() ?? 0;
  const beforeMs = hurriedMs();
  await stream(served, 'events=estimate&epc=A1');
  await until('the link to be hurried', () => hurriedMs() > Math.max(beforeMs, Date.now()));
});

it('creates no database for a question with a mistyped --db', async () => {
  const cwd = scratch();
  for (const command of [
    'status',
    'distance',
    'history',
    'position',
    'points',
    'calibrations',
    'evaluate',
    'export',
    'find',
    'events',
    'layout',
    'spots',
    'track',
    'trail',
    'backup copy.db',
  ]) {
    const outcome = await tagrange([...command.split(' '), '--db', 'tpyo.db'], { cwd });
    expect(outcome, command).toMatchObject({ code: 1, stderr: expect.stringContaining('tpyo.db does not exist') });
  }
  expect(readdirSync(cwd)).toEqual([]);
});
