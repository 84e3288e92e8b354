import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Estimate } from '@tagrange/contract';
import { afterEach, describe, expect, test } from 'vitest';
import { killChildren } from './support/children';
import { endClients, mqttClient, publishReads, watchTopics } from './support/clients';
import { scratch, tagrange, tagrangeJson } from './support/command';
import { sweeps } from './support/feed';
import { lacksMosquitto, startMosquitto } from './support/mosquitto';
import { findProgram, lacks } from './support/needs';
import { configured, serve } from './support/serve';
import { until } from './support/until';

afterEach(() => endClients().then(killChildren));

const PASSWORD = 'correct-horse';
const nameless = (epc: string, more = {}) =>
  JSON.stringify({ epc, antenna: 1, time: '2026-03-01T08:00:00Z', frequencyMhz: 915.25, phaseRad: 1, ...more });

async function takeMixedFeed(serveArgs: string[]) {
  const cwd = configured(`
    mqtt: { topics: ["plant/#", "tagrange/#"] }
    limits: { messageBytes: 10000 }
    readers: [{ name: gate, topic: plant/gate/events }]`);
  const served = await serve(serveArgs, { cwd });
  const topics = await watchTopics(served.brokerUrl, 'tagrange/distance/#');
  const reader = await mqttClient(served.brokerUrl);
  const messages = [
    ['tagrange/reads/dock', '{"epc": '],
    ['tagrange/reads/dock', `[${Array(20_000).fill(nameless('FF'))}]`],
    ['tagrange/reads/dock', nameless('A1')],
    ['plant/gate/events', nameless('A2')],
    ['plant/other', nameless('A3', { reader: "a/+/#'; --" })],
    ['elsewhere', nameless('A4')],
  ];
  for (const [topic, payload] of messages) await reader.publishAsync(topic, payload, { qos: 1 });

  await until('three estimates', () => topics.size === 3);
  const readers = Object.fromEntries(
    [...topics].map(([topic, json]) => [topic, (JSON.parse(json) as Estimate).reader]),
  );
  expect(readers).toEqual({
    'tagrange/distance/A1/dock/1': 'dock',
    'tagrange/distance/A2/gate/1': 'gate',
    "tagrange/distance/A3/a%2F%2B%2F%23'; --/1": "a/+/#'; --",
  });
  expect(await served.stop()).toBe(0);
  expect(await tagrangeJson(['status'], { cwd })).toMatchObject({ reads: 3, rejected: 2 });
}

describe('topics name readers, names stay text, and a bad or oversized message stops nothing', () => {
  test('at the embedded broker', () => takeMixedFeed([]));
  test.skipIf(lacksMosquitto())('at Mosquitto', async () => takeMixedFeed(['--broker', (await startMosquitto()).url]));
});

test('the embedded broker wants its login, which cannot publish estimates', async () => {
  const env = { TAGRANGE_MQTT_USERNAME: 'reader', TAGRANGE_MQTT_PASSWORD: PASSWORD };
  const served = await serve([], { env });
  const { brokerUrl } = served;
  const login = { username: 'reader', password: PASSWORD };
  for (const wrong of [{}, { ...login, password: 'wrong' }, { ...login, username: 'tagrange-service' }]) {
    await expect(mqttClient(brokerUrl, wrong)).rejects.toThrow('Bad username or password');
  }

  const topics = await watchTopics(brokerUrl, '#', login);
  const reader = await mqttClient(brokerUrl, login);
  const reserved = ['tagrange/distance/FF/dock/1', 'tagrange/status', 'homeassistant/sensor/x/config'];
  for (const topic of reserved) await reader.publishAsync(topic, 'forged', { qos: 1, retain: true });
  await publishReads(reader, sweeps(1), 100);
  await until('the true estimate', () => topics.has('tagrange/distance/A000/dock/1'));
  expect([...topics.values()]).not.toContain('forged');
  expect(topics.get('tagrange/status')).toBe('online');
  expect(served.output()).not.toContain(PASSWORD);
});

test('an outside broker that speaks only MQTT 3.1.1 works too', async () => {
  const { brokerUrl } = await serve();
  const served = await serve(['--role', 'ingest,api', '--broker', brokerUrl]);
  const reads = sweeps(1);
  await publishReads(await mqttClient(brokerUrl), reads);
  await until('the reads', async () => (await served.status()).reads === reads.length);
  expect(served.output()).toContain('no shared subscriptions');
});

describe.skipIf(lacksMosquitto() || lacks('openssl', findProgram('openssl')))('an outside broker with TLS', () => {
  test('needs the right login and a trusted certificate, and no secret is printed', async () => {
    const [cert, key, passwords] = ['cert.pem', 'key.pem', 'passwords'].map((name) => join(scratch(), name));
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test'.split(' ');
    execFileSync('openssl', [...request, '-addext', 'subjectAltName=IP:127.0.0.1', '-keyout', key, '-out', cert], {
      stdio: 'ignore',
    });
    execFileSync('mosquitto_passwd', ['-c', '-b', passwords, 'site', PASSWORD]);
    const { port } = await startMosquitto([`certfile ${cert}`, `keyfile ${key}`, `password_file ${passwords}`]);
    const url = (password: string) => `mqtts://site:${password}@127.0.0.1:${port}`;
    const cwd = configured(`mqtt: { tls: { ca: ${cert} } }`);

    const attempt = (password: string, folder: string) =>
      tagrange(['serve', '--http-port', '0', '--broker', url(password)], { cwd: folder });
    const [untrusted, wrong] = [await attempt(PASSWORD, scratch()), await attempt(`${PASSWORD}2`, cwd)];
    expect(untrusted).toMatchObject({ code: 1, stderr: expect.stringMatching(/^tagrange: TLS .*mqtt.tls.\n$/) });
    expect(wrong).toMatchObject({ code: 1, stderr: expect.stringMatching(/^tagrange: .*refused the login.*\n$/) });

    const served = await serve(['--broker', url(PASSWORD)], { cwd });
    const reads = sweeps(1);
    await publishReads(await mqttClient(url(PASSWORD), { ca: readFileSync(cert) }), reads, 100);
    await until('the reads', async () => (await served.status()).reads === reads.length);
    const page = await (await fetch(served.httpUrl)).text();
    expect(
      [untrusted.stderr, wrong.stderr, served.output(), page, JSON.stringify(await served.status())].join(),
    ).not.toContain(PASSWORD);
  });
});
