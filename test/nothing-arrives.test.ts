import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test } from 'vitest';
import { killChildren } from './support/children';
import { endClients, mqttClient, publishReads, watchTopics } from './support/clients';
import { tagrange } from './support/command';
import { sweeps } from './support/feed';
import { findProgram, lacks } from './support/needs';
import { configured, type Served, serve } from './support/serve';
import { until } from './support/until';

afterEach(() => endClients().then(killChildren));

const LOGIN = { username: 'reader', password: 'correct-horse' };
const kindsOf = async (served: Served) => (await served.status()).problems.map(({ kind }) => kind).sort();

test('each mistake at the embedded broker shows in status with its cure', async () => {
  const cwd = configured(`{ mqtt: ${JSON.stringify(LOGIN)}, readers: [{ name: Dock }] }`);
  const served = await serve([], { cwd });
  const { brokerUrl } = served;
  await watchTopics(brokerUrl, '#', LOGIN);
  await watchTopics(brokerUrl, 'lights/+', LOGIN);
  const reader = await mqttClient(brokerUrl, LOGIN);
  await reader.publishAsync('lights/hall', 'on', { qos: 1 });

  const once = { reconnectPeriod: 0, clientId: 'gate' };
  await expect(mqttClient(brokerUrl, { ...once, username: 'swapped-secret', password: 'reader' })).rejects.toThrow();
  await expect(mqttClient(brokerUrl, { ...once, ...LOGIN, protocolVersion: 5 })).rejects.toThrow();
  await expect(mqttClient(brokerUrl.replace('mqtt:', 'mqtts:'), once)).rejects.toThrow();
  await reader.publishAsync('plant/dock', '{}', { qos: 1 });
  await reader.publishAsync('tagrange/read/dock', '{}', { qos: 1 });
  await publishReads(reader, sweeps(1), 100);
  // Another client's success at the same address mends nothing.
  await mqttClient(brokerUrl, LOGIN);

  const kinds = ['login-refused', 'misnamed-reader', 'mqtt-5', 'reserved-topic', 'tls-failed', 'unread-topic'];
  await until('the problems', async () => (await kindsOf(served)).length >= kinds.length);
  expect(await kindsOf(served)).toEqual(kinds);
  const { stdout } = await tagrange(['status'], { cwd });
  for (const sentence of [
    /127.0.0.1, because its user name or password is wrong. Give it/,
    /speaks MQTT 5.*Set it to MQTT 3.1.1/,
    /"plant\/dock", which nobody reads. Make the reader publish on tagrange\/reads\/NAME/,
    /from "dock", but the settings list "Dock".*rename/,
  ]) {
    expect(stdout).toMatch(sentence);
  }
  expect(stdout + served.output()).not.toMatch(/swapped-secret|correct-horse/);
  expect(await (await fetch(new URL('/metrics', served.httpUrl))).text()).toContain(
    'tagrange_problems{kind="mqtt-5"} 1',
  );

  await mqttClient(brokerUrl, { ...LOGIN, clientId: 'gate' });
  await until('the mended two to go', async () => (await kindsOf(served)).length === kinds.length - 2);
});

test("a reader's last will puts it down at once, and its next read brings it up", async () => {
  const served = await serve();
  const reader = await mqttClient(served.brokerUrl);
  const state = async () => (await served.status()).readers[0].state;
  await publishReads(reader, sweeps(1), 100);
  expect(await state()).toBe('up');
  await reader.publishAsync('tagrange/reads/dock', 'connection lost', { qos: 1 });
  await until('the reader to be down', async () => (await state()) === 'down');
  await publishReads(reader, sweeps(1), 100);
  expect([await state(), await kindsOf(served)]).toEqual(['up', []]);
});

test('an antenna that falls silent beside one that works shows in status and in the metrics', async () => {
  const served = await serve([], { cwd: configured('staleAfterS: 3') });
  const reader = await mqttClient(served.brokerUrl);
  const hear = (antenna: number) => publishReads(reader, [{ ...sweeps(1)[0], antenna }], 1);
  await hear(2);
  await until('antenna 2 to be silent', async () => {
    await hear(1);
    const metrics = await (await fetch(new URL('/metrics', served.httpUrl))).text();
    return /antenna="1"\} 1\ntagrange_antenna_up\{reader="dock",antenna="2"\} 0/.test(metrics);
  });
  await until('status to say so', async () => {
    const [{ stdout }] = await Promise.all([tagrange(['status'], { cwd: served.cwd }), hear(1)]);
    return /Antenna 2 of dock is silent.*check its cable/.test(stdout);
  });
});

describe.skipIf(lacks('openssl', findProgram('openssl')))('the embedded broker with TLS', () => {
  const config = `mqtt: { username: reader, password: correct-horse, listenTls: { cert: cert.pem, key: key.pem, port: 0 } }`;

  test('takes reads, still wants its login, and names a client that does not use TLS', async () => {
    const cwd = configured(config);
    const request =
      'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -keyout key.pem -out cert.pem';
    execFileSync('openssl', [...request.split(' '), '-addext', 'subjectAltName=IP:127.0.0.1'], {
      cwd,
      stdio: 'ignore',
    });
    const served = await serve(['--config', join(cwd, 'tagrange.yaml')]);
    const port = await until('the port', () => /TLS on port (\d+)/.exec(served.output())?.[1]);
    const [url, ca] = [`mqtts://127.0.0.1:${port}`, readFileSync(join(cwd, 'cert.pem'))];

    const topics = await watchTopics(url, 'tagrange/distance/#', { ...LOGIN, ca });
    await publishReads(await mqttClient(url, { ...LOGIN, ca }), sweeps(1), 100);
    await until('an estimate', () => topics.size === 1);
    await expect(mqttClient(url, { ca, reconnectPeriod: 0 })).rejects.toThrow('Bad username or password');
    await expect(mqttClient(`mqtt://127.0.0.1:${port}`, { ...LOGIN, reconnectPeriod: 0 })).rejects.toThrow();
    const problem = await until('the problem', async () =>
      (await served.status()).problems.find(({ kind }) => kind === 'tls-failed'),
    );
    expect(problem.message).toMatch(/client at 127.0.0.1.*Turn TLS on/);
    expect(await served.stop()).toBe(0);
  });

  test('does not start without its certificate', async () => {
    const outcome = await tagrange(['serve', '--mqtt-port', '0', '--http-port', '0'], { cwd: configured(config) });
    expect(outcome).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/mqtt.listenTls needs a readable certificate.*cert.pem/),
    });
  });
});
