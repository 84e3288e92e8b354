import type { Estimate, MeasuredPoint, Position, Refit, StoredCalibration } from '@tagrange/contract';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { tagrangeJson } from './support/command';
import { calibrationCsv, publishText, ROOM_CONFIG, room, sendReads, serveWith, sweep } from './support/dock';
import type { Served } from './support/serve';
import { until } from './support/until';

let served: Served;
let refit: Refit;
const call = (path: string, method = 'GET', body?: object) =>
  fetch(new URL(path, served.httpUrl), { method, body: body && JSON.stringify(body) });
const command = (...args: string[]) => tagrangeJson([...args, '--config', 'tagrange.yaml'], { cwd: served.cwd });

beforeAll(async () => {
  served = await serveWith({ ...ROOM_CONFIG, tags: [{ epc: '3000AB', name: 'Forklift' }] });
  await command('import', calibrationCsv());
  refit = await (await call('/api/refits', 'POST')).json();
  await sendReads(served, [...sweep('3000AB', [2, 2], 200), ...sweep('3000AB', [5, 3])]);
  await until('the fits', async () => (await served.status()).pendingFits === 0);
});
afterAll(() => served.stop());

test('a bare POST refits every antenna, and answers with the outcomes', () => {
  expect(refit.antennas.map(({ outcome }) => outcome)).toEqual(['promoted', 'promoted', 'promoted']);
});

test('a tag and its history are what the commands print, however the EPC is spelled', async () => {
  const estimates = await served.get<Estimate[]>('/api/tags/30 00-ab');
  expect(estimates.map(({ status }) => status)).toEqual(['ok', 'ok', 'ok']);
  expect(estimates).toEqual(await command('distance', '3000AB'));
  const history = await served.get<Estimate[]>('/api/tags/3000ab/history');
  expect(history).toHaveLength(6);
  expect(history).toEqual(await command('history', '3000AB'));
  expect(await served.get('/api/tags/3000AB/history?fromNewest=true&limit=2')).toEqual(history.slice(-2));
});

test('an unknown tag is a 404, and a tag with only calibration scans has an empty history', async () => {
  for (const path of ['FFFF', 'FFFF/history', 'FFFF/position', 'FFFF/scan?reader=dock&antenna=1', 'not-hex']) {
    const response = await call(`/api/tags/${path}`);
    expect([path, response.status, await response.json()]).toEqual([path, 404, { error: expect.any(String) }]);
  }
  expect(await served.get('/api/tags/CA11/history')).toEqual([]);
});

test('following the Link header gives the whole list once', async () => {
  const items: Estimate[] = [];
  for (let path: string | undefined = '/api/tags?limit=4'; path; ) {
    const response = await call(path);
    expect(response.headers.get('x-total-count')).toBe('6');
    items.push(...(await response.json()));
    path = /<(.*)>; rel="next"/.exec(response.headers.get('link') ?? '')?.[1];
  }
  expect(items).toEqual(await served.get('/api/tags'));
  expect(await served.get('/api/tags?search=fork&antenna=2')).toMatchObject([{ epc: '3000AB', antenna: 2 }]);
});

test('a position lies near the simulated truth', async () => {
  const position = await served.get<Position>('/api/tags/3000AB/position');
  const [x, y] = position.positionM ?? [];
  expect(Math.hypot(Number(x) - 5, Number(y) - 3)).toBeLessThan(1);
  expect(await served.get('/api/positions')).toContainEqual(position);
});

test('bad input is a 400 that names the field', async () => {
  const cases: [Promise<Response>, RegExp][] = [
    [call('/api/tags?limit=0'), /^limit: /],
    [call('/api/tags?offset=many'), /^offset: /],
    [call('/api/tags?search=%00'), /^search: /],
    [call('/api/tags/%E0'), /url/i],
    [call('/api/points/1', 'PATCH', { distanceM: -1 }), /^distanceM: /],
    [call('/api/points/1', 'PATCH'), /^body: /],
    [call('/api/events?epc=xyz'), /not an EPC/],
  ];
  for (const [answer, message] of cases) {
    expect([(await answer).status, await (await answer).json()]).toEqual([
      400,
      { error: expect.stringMatching(message) },
    ]);
  }
});

test('a point is corrected and removed, and a calibration is rolled back', async () => {
  const [point] = await served.get<MeasuredPoint[]>('/api/points?antenna=3');
  expect((await call(`/api/points/${point.id}`, 'PATCH', { distanceM: 1.01 })).status).toBe(204);
  const [corrected] = await served.get<MeasuredPoint[]>('/api/points?antenna=3');
  expect(corrected.distanceM).toBe(1.01);
  await call('/api/refits?reader=dock&antenna=3', 'POST');
  const [newer, older] = await served.get<StoredCalibration[]>('/api/calibrations?antenna=3');
  expect([newer.inForce, older.inForce]).toEqual([true, false]);
  await call(`/api/calibrations/${older.id}/use`, 'POST');
  expect(await served.get('/api/calibrations?antenna=3&inForce=true')).toMatchObject([{ id: older.id }]);
  expect((await call(`/api/points/${corrected.id}`, 'DELETE')).status).toBe(204);
  expect((await call(`/api/points/${corrected.id}`, 'DELETE')).status).toBe(404);
});

test('the event stream tells of the tag that was asked for, and of no other', async () => {
  const { body } = await call('/api/events?epc=beef');
  await sendReads(
    served,
    ['ABBA', 'BEEF'].flatMap((epc) => room.scan({ epc, distanceM: 3, startUs: Date.now() * 1000 - 1e7 })),
  );
  let text = '';
  for await (const chunk of body?.pipeThrough(new TextDecoderStream()) ?? []) {
    text += chunk;
    if (/event: estimate\n.*\n\n/.test(text)) break;
  }
  expect(JSON.parse(/event: estimate\ndata: (.*)/.exec(text)?.[1] ?? '')).toMatchObject({
    epc: 'BEEF',
    reader: 'dock',
  });
  expect(text).not.toContain('ABBA');
});

test('streams past the limit are refused, and closing them makes room', async () => {
  const responses = await Promise.all(Array.from({ length: 101 }, () => call('/api/events')));
  expect(responses.some(({ status }) => status === 429)).toBe(true);
  await Promise.all(responses.map(({ body }) => body?.cancel()));
  await until('room for a stream', async () => {
    const response = await call('/api/events');
    await response.body?.cancel();
    return response.ok;
  });
});

test('metrics agree with the status, and a rejected message is listed with its reason', async () => {
  await publishText(served, 'tagrange/reads/dock', '{"epc":');
  await until('the rejection', async () => (await served.status()).rejected === 1);
  expect(await served.get('/api/rejects')).toMatchObject([{ text: '{"epc":', reason: expect.stringMatching(/JSON/) }]);
  const metrics = await (await call('/metrics')).text();
  expect(metrics).toContain(`\ntagrange_reads_stored ${(await served.status()).reads}\n`);
  expect(metrics).toContain('# TYPE tagrange_rejected_total counter\ntagrange_rejected_total 1\n');
  expect(metrics).toMatch(/tagrange_reader_reads_per_second\{reader="dock"\} \d/);
  expect(metrics).toContain('route="/api/tags/:epc"');
});

test('the OpenAPI document describes what the routes answer', async () => {
  const { openapi, paths } = await (await call('/api/openapi.json')).json();
  expect(openapi).toBe('3.1.0');
  const { items } = paths['/api/tags/{epc}'].get.responses[200].content['application/json'].schema;
  const [estimate] = await served.get<Estimate[]>('/api/tags/3000AB');
  // An estimate that the first release stored lacks these.
  const optional = ['kind', 'taught', 'extrapolated', 'warnings'];
  expect([...items.required, ...optional]).toEqual(Object.keys(estimate));
  expect(Object.keys(items.properties).sort()).toEqual([...Object.keys(estimate), 'motion'].sort());
  expect(Object.keys(paths)).toEqual(expect.arrayContaining(['/healthz', '/metrics', '/api/refits', '/api/events']));
});

test('an open event stream does not hold up a shutdown', async () => {
  const { body } = await call('/api/events');
  const closed = body?.pipeTo(new WritableStream()).catch(() => undefined);
  expect(await served.stop()).toBe(0);
  await closed;
});
