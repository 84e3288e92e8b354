import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Estimate, Read, Spot } from '@tagrange/contract';
import { afterEach, describe, expect, it } from 'vitest';
import { killChildren, startChild } from './support/children';
import { endClients, mqttClient, publishReads } from './support/clients';
import { bin, tagrange, tagrangeJson } from './support/command';
import { csvFile } from './support/feed';
import { lacksPostgres, startPostgres } from './support/postgres';
import { roomConfig, sweepAt } from './support/room';
import { configured, serve } from './support/serve';
import { until } from './support/until';

afterEach(async () => {
  await endClients();
  await killChildren();
});

const config = JSON.stringify({ ...roomConfig, tags: [{ epc: 'CA11', name: 'Test card' }] });
const withoutIds = (spots: Spot[]) => spots.map(({ id: _, ...spot }) => spot);

function newSite() {
  const cwd = configured(config);
  return { cwd, run: <T>(...args: string[]) => tagrangeJson<T>(args, { cwd }) };
}

describe('spots from files', () => {
  const held = sweepAt('CA11', [1.5, 2], 0);

  it('are imported without their strays, corrected, exported, imported again and removed', async () => {
    const { cwd, run } = newSite();
    const stray = sweepAt('B0', [5, 4], 0, [3]).slice(0, 20);
    await run('import', csvFile([...held, ...stray]), '--at', '150cm,20');
    const [mistyped] = await run<Spot[]>('spots', '--epc', 'Test card');
    expect(mistyped).toMatchObject({ reads: held.length, warnings: [expect.stringContaining('outside')] });
    expect(await run<Estimate[]>('history')).toMatchObject([{ epc: 'B0' }]);

    const spot = await run<Spot>('spots', 'correct', `${mistyped.id}`, '--at', '1.5,2');
    expect(spot).toMatchObject({ id: mistyped.id, placeM: [1.5, 2], antennas: { length: 4 }, warnings: [] });
    writeFileSync(join(cwd, 'all.csv'), (await tagrange(['export'], { cwd })).stdout);
    expect(await run('import', 'all.csv')).toMatchObject({ stored: 0, rejected: 0 });
    await run('import', 'all.csv', '--db', 'copy.db');
    expect(withoutIds(await run('spots', '--db', 'copy.db'))).toEqual(withoutIds([spot]));
    const contradiction = await tagrange(['import', 'all.csv', '--at', '3,3'], { cwd });
    expect(contradiction).toMatchObject({ code: 1, stderr: expect.stringContaining('places of its own') });

    await run('spots', 'remove', `${spot.id}`);
    expect((await tagrange(['export'], { cwd })).stdout).toMatch(/^epc,.*,distance_m\n/);
  });

  it('are refused where the tag or the place is in doubt', async () => {
    const { cwd } = newSite();
    const file = csvFile([...held, ...sweepAt('B0', [5, 4], 0)]);
    const importing = (...flags: string[]) => tagrange(['import', file, ...flags], { cwd });
    expect(await importing('--at', '1,2')).toMatchObject({ code: 1, stderr: expect.stringContaining('--epc') });
    expect((await importing('--at', '1,2', '--distance', '2')).code).toBe(2);
    expect(await importing('--distance', '5ft', '3in')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('5ft3in'),
    });
  });

  it.skipIf(lacksPostgres())('go with a move to PostgreSQL, and with a backup of that', async ({ onTestFinished }) => {
    const postgres = await startPostgres();
    onTestFinished(() => postgres.stop());
    const { run } = newSite();
    await run('import', csvFile(held), '--at', '-0.25,2');
    const [spots, url] = [await run<Spot[]>('spots'), await postgres.createDatabase()];
    await run('move', url);
    await run('backup', 'back.db', '--db', url);
    expect(spots).toMatchObject([{ placeM: [-0.25, 2] }]);
    expect(await run('spots', '--db', 'back.db')).toEqual(spots);
    expect(await run('export', '--db', 'back.db')).toEqual(await run('export'));
  });
});

describe('live spots', () => {
  /** Long enough for each antenna to go round its channels. */
  const longStay = (minute: number): Read[] =>
    [0, 10e6].flatMap((laterUs) =>
      sweepAt('CA11', [1.5, 2], minute).map((read) => ({ ...read, timeUs: read.timeUs + laterUs })),
    );

  it('are recorded at every antenna by the command and the API, which also mends them', async () => {
    const server = await serve([], { cwd: configured(config) });
    const client = await mqttClient(server.brokerUrl);
    const send = (method: string, path: string, body?: object) =>
      fetch(new URL(path, server.httpUrl), {
        method,
        ...(body && { headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) }),
      });

    const reads = longStay(0);
    const child = startChild(process.execPath, [bin, 'calibrate', 'Test card', '--at', '1.5,2'], { cwd: server.cwd });
    await until('calibrate to listen', () => child.output().includes('Listening'));
    await publishReads(client, reads, reads.length);
    await until('calibrate to end', child.hasExited);
    expect([await child.stop(), child.output()]).toEqual([0, expect.stringContaining('heard by 4 antennas')]);
    const [first] = await server.get<Spot[]>('/api/spots');
    expect(first).toMatchObject({ epc: 'CA11', placeM: [1.5, 2], reads: reads.length });

    const { sinceMs } = await server.get<{ sinceMs: number }>('/api/tags/CA11/coverage');
    await publishReads(client, sweepAt('CA11', [4, 4], 5), 2000);
    const added = await send('POST', '/api/spots', { epc: 'CA11', sinceMs, placeM: [4, 3] });
    expect(added.status).toBe(201);
    const { id } = (await added.json()) as Spot;
    expect((await send('PATCH', `/api/spots/${id}`, { placeM: [4] })).status).toBe(400);
    expect((await send('PATCH', `/api/spots/${id}`, { placeM: [4, 4] })).status).toBe(204);
    expect((await send('DELETE', `/api/spots/${first.id}`)).status).toBe(204);
    expect((await send('DELETE', `/api/spots/${first.id}`)).status).toBe(404);
    expect(await server.get('/api/spots?epc=ca11')).toMatchObject([{ id, placeM: [4, 4], antennas: { length: 4 } }]);
  });
});

it("removes all of an antenna's points, by the command and the API", async () => {
  const { cwd, run } = newSite();
  await run(
    'import',
    csvFile([0, 5].flatMap((minute) => sweepAt('CA11', [1 + minute / 2, 2], minute, [1, 2, 3], true))),
  );
  expect((await tagrange(['points', 'remove', '--all'], { cwd })).code).toBe(2);
  expect(await run('points', 'remove', '--all', '--reader', 'dock/1', '--antenna', '1')).toHaveLength(2);
  const server = await serve([], { cwd });
  const remove = (query: string) => fetch(new URL(`/api/points?${query}`, server.httpUrl), { method: 'DELETE' });
  expect((await remove('reader=dock/1')).status).toBe(400);
  expect(await (await remove('reader=dock/1&antenna=2')).json()).toHaveLength(2);
  expect(await server.get('/api/points')).toMatchObject([{ antenna: 3 }, { antenna: 3 }]);
});

it('gives the history of a named tag within a period', async () => {
  const { cwd, run } = newSite();
  await run('import', csvFile([0, 5, 10].flatMap((minute) => sweepAt('CA11', [2, 2], minute, [1]))));
  const period = ['--since', '2026-03-01 09:04', '--until', '2026-03-01', '--timezone', 'Europe/Berlin'];
  const scans = await run<Estimate[]>('history', 'Test card', ...period);
  expect(scans.map(({ start }) => start.slice(11, 16))).toEqual(['08:05', '08:10']);
  expect(await run('history', '--since', '2h')).toEqual([]);
  expect((await tagrange(['history', '--since', 'soon'], { cwd })).code).toBe(2);
});
