import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toPlainJson } from '@tagrange/readers';
import { afterEach, expect, test } from 'vitest';
import { killChildren } from './support/children';
import { endClients, mqttClient, publishReads, watchTopics } from './support/clients';
import { scratch, tagrange, tagrangeJson } from './support/command';
import { sweeps } from './support/feed';
import { freePort } from './support/ports';
import { configured, serve } from './support/serve';
import { until } from './support/until';

afterEach(() => endClients().then(killChildren));

async function expectOneSentence(args: string[], sentence: RegExp, { cwd = scratch(), code = 1 } = {}) {
  const outcome = await tagrange(['serve', '--mqtt-port', '0', '--http-port', '0', ...args], { cwd });
  expect(outcome.stderr).toMatch(/^tagrange: [^\n]+\.\n$/);
  expect(outcome.stderr).toMatch(sentence);
  expect(outcome).toMatchObject({ code, stdout: '' });
}

test('a busy port gets one sentence', async () => {
  const { brokerUrl, httpUrl } = await serve();
  const [mqttPort, httpPort] = [new URL(brokerUrl).port, new URL(httpUrl).port];
  await expectOneSentence(['--mqtt-port', mqttPort], new RegExp(`${mqttPort} is already in use.*--mqtt-port`));
  await expectOneSentence(['--http-port', httpPort], new RegExp(`${httpPort}.* in use.*--http-port`));
});

test('a wrong flag or config gets one sentence', async () => {
  await expectOneSentence(['--role', 'ingest,cook'], /"cook"/, { code: 2 });
  await expectOneSentence(['--broker', 'http://127.0.0.1'], /mqtt:\/\/host/);
  await expectOneSentence(['--mqtt-host', '0.0.0.0'], /mqtt.username and mqtt.password/);
  await expectOneSentence([], /line 1: refit.cron/, { cwd: configured('refit: { cron: often }') });
});

test('init writes a config that loads, and never replaces one unasked', async () => {
  const cwd = scratch();
  expect((await tagrange(['init'], { cwd })).code).toBe(0);
  expect(readFileSync(join(cwd, 'tagrange.yaml'), 'utf8')).toContain('# cron: "0 2 * * *"');
  expect(await tagrangeJson(['status'], { cwd })).toMatchObject({ reads: 0 });
  writeFileSync(join(cwd, 'tagrange.yaml'), 'staleAfterS: 5');
  expect(await tagrange(['init'], { cwd })).toMatchObject({ code: 1, stderr: expect.stringContaining('--force') });
  expect(readFileSync(join(cwd, 'tagrange.yaml'), 'utf8')).toBe('staleAfterS: 5');
});

test('SIGTERM stores what was sent, even at QoS 0, says offline, and exits with 0', async () => {
  const served = await serve();
  const topics = await watchTopics(served.brokerUrl, 'tagrange/status');
  const reader = await mqttClient(served.brokerUrl);
  const reads = sweeps(1);
  await Promise.all(reads.map((read) => reader.publishAsync('tagrange/reads/dock', toPlainJson(read))));
  await reader.endAsync();
  expect(await served.stop()).toBe(0);
  await until('offline', () => topics.get('tagrange/status') === 'offline');
  expect(await tagrangeJson(['status'], { cwd: served.cwd })).toMatchObject({ reads: reads.length });
});

test('with its broker away, the service starts, is not ready, and can be stopped', async () => {
  const served = await serve(['--broker', `mqtt://127.0.0.1:${await freePort()}`], { ready: false });
  expect(await served.isReady()).toBe(false);
  expect(await served.status()).toMatchObject({ reads: 0 });
  expect(served.output()).toContain('Cannot reach the broker');
  expect(await served.stop()).toBe(0);
});

test('three processes, one for each role, share a SQLite file and the embedded broker', async () => {
  const ingest = await serve(['--role', 'ingest']);
  const { cwd, brokerUrl } = ingest;
  await serve(['--role', 'scheduler', '--mqtt-port', new URL(brokerUrl).port], { cwd });
  await expectOneSentence(['--role', 'scheduler', '--mqtt-port', new URL(brokerUrl).port], /refused the login/);
  const api = await serve(['--role', 'api'], { cwd });
  const topics = await watchTopics(brokerUrl, 'tagrange/distance/#');
  const reads = sweeps(1);
  await publishReads(await mqttClient(brokerUrl), reads, 100);
  await until(
    'an estimate',
    () => JSON.parse(topics.get('tagrange/distance/A000/dock/1') ?? '').reads === reads.length,
  );
  expect(await api.get('/api/tags/A000')).toMatchObject([{ status: 'uncalibrated', reads: reads.length }]);
  await expect(ingest.get('/api/status')).rejects.toThrow('404');
});
