import type { Estimate } from '@tagrange/contract';
import { type LlrpReaderOptions, simulateSite, startLlrpReader } from '@tagrange/simulator';
import { afterEach, describe, expect, onTestFinished, test } from 'vitest';
import { killChildren, startChild } from './support/children';
import { endClients, mqttClient, watchTopics } from './support/clients';
import { bin, scratch, tagrange, tagrangeJson } from './support/command';
import { onEachDatabase } from './support/databases';
import { lacksMosquitto, startMosquitto } from './support/mosquitto';
import { configured, type Served, serve } from './support/serve';
import { until } from './support/until';

afterEach(() => endClients().then(killChildren));

const antennas = [
  { port: 1, positionM: [0, 0] },
  { port: 2, positionM: [6, 0] },
];
const site = simulateSite({ seed: 2, antennas, readsPerS: 10 });

async function startReader(options: Partial<LlrpReaderOptions> = {}) {
  const reader = await startLlrpReader({ site, speed: 5, ...options });
  onTestFinished(reader.stop);
  reader.place('A1', [3, 1]);
  return reader;
}

const dockOf = async (served: Served) => (await served.status()).readers.find(({ name }) => name === 'dock');
const metrics = async (served: Served) => (await fetch(new URL('/metrics', served.httpUrl))).text();

async function change(served: Served, layout: object) {
  const response = await fetch(new URL('/api/layout/settings', served.httpUrl), {
    method: 'PATCH',
    body: JSON.stringify(layout),
  });
  expect(response.status, await response.text()).toBe(200);
}

test('one line of config gives a slope, and an unplugged antenna and a dead reader each show everywhere', async () => {
  const reader = await startReader();
  const cwd = configured(`readers: [{ name: dock, llrp: "${reader.address}" }]`);
  const served = await serve([], { cwd });
  const estimate = await until('a whole sweep', async () =>
    (await served.get<Estimate[]>('/api/tags/A1')).find(({ channels }) => channels > 40),
  );
  expect(estimate).toMatchObject({ reader: 'dock', status: 'uncalibrated' });
  // The tag is 3.2 m away, behind 7 to 9 m of cable, and a metre is 0.042 rad a MHz.
  expect(estimate.slopeRadPerMhz).toBeGreaterThan(0.38);
  expect(estimate.slopeRadPerMhz).toBeLessThan(0.56);
  expect(await served.status()).toMatchObject({ rejected: 0, lostReads: 0, problems: [], readers: [{ state: 'up' }] });

  reader.unplug(2);
  await until('the antenna to show', async () => (await dockOf(served)).antennas[1].state === 'unplugged');
  expect((await metrics(served)).match(/^tagrange_(antenna|reader)_up.*/gm)).toEqual([
    'tagrange_reader_up{reader="dock"} 1',
    'tagrange_antenna_up{reader="dock",antenna="1"} 1',
    'tagrange_antenna_up{reader="dock",antenna="2"} 0',
  ]);
  expect((await tagrange(['status'], { cwd })).stdout).toMatch(/Antenna 2 of dock is unplugged.*Check the cable/);

  await reader.stop();
  await until('the reader to be down', async () => (await dockOf(served)).reason?.startsWith('Nothing listens'));
  expect(await metrics(served)).toContain('tagrange_reader_up{reader="dock"} 0');
  expect((await tagrange(['status'], { cwd })).stdout).toContain('Reader dock is down. Nothing listens');

  const again = await startReader({ port: reader.port });
  await until('the reader to be up', async () => (await dockOf(served)).state === 'up');
  expect(await served.stop()).toBe(0);
  expect(again.hasRoSpec()).toBe(false);
});

test('a reader is added, changed and removed while serve runs', async () => {
  const reader = await startReader({ isImpinj: false });
  const served = await serve();
  const dock = { name: 'dock', llrp: reader.address };
  await change(served, { readers: [dock] });
  await until(
    'reads without phase',
    async () => (await served.status()).problems[0]?.kind === 'no-phase' && (await dockOf(served)).reads > 0,
  );

  await change(served, { readers: [{ ...dock, antennas: [{ port: 1, positionM: [0, 0] }] }] });
  await change(served, { readers: [{ ...dock, ports: [1] }] });
  await until('a second connection', () => reader.received().length === 2 && reader.hasRoSpec());
  expect((await dockOf(served)).antennas[1]).toMatchObject({ port: 2, state: 'idle' });
  await change(served, { readers: [{ name: 'dock', remove: true }] });
  await until('the reader to be left idle', () => !reader.hasRoSpec());
  expect([reader.received().length, reader.turnedAway()]).toEqual([2, 0]);
});

describe('a topic and a hop table are added while serve runs', () => {
  async function addThem(serveArgs: string[]) {
    const served = await serve(serveArgs);
    await change(served, { readers: [{ name: 'dock', topic: 'plant/dock', hopTableMhz: [915.25, 903.75] }] });
    const client = await mqttClient(served.brokerUrl);
    const read = { EPC: 'A1', AntennaID: 1, ChannelIndex: 2, ImpinjRFPhaseAngle: 7, LastSeenTimestampUTC: 1.8e15 };
    await until('the read', async () => {
      await client.publishAsync('plant/dock', JSON.stringify(read), { qos: 1 });
      return (await served.status()).reads > 0;
    });
    expect((await tagrange(['export'], { cwd: served.cwd })).stdout).toMatch(/^A1,dock,1,[^,]*,903.75,/m);
    await until('no problem to be left', async () => (await served.status()).problems.length === 0);
  }
  test('at the embedded broker', () => addThem([]));
  test.skipIf(lacksMosquitto())('at Mosquitto', async () => addThem(['--broker', (await startMosquitto()).url]));
});

onEachDatabase((newDatabase) => {
  test('of two ingest processes one connects, and the other takes over when it is killed', async () => {
    const reader = await startReader({ speed: 1 });
    const cwd = configured(`readers: [{ name: dock, llrp: "${reader.address}" }]`);
    const args = ['--role', 'ingest,api', '--db', await newDatabase()];
    const first = await serve(args, { cwd });
    await until('reads', async () => (await first.status()).reads > 0);
    const second = await serve(args, { cwd });
    const { reads } = await second.status();
    await until('a second of reads', async () => (await second.status()).reads > reads + 30);
    expect([reader.received().length, reader.turnedAway()]).toEqual([1, 0]);

    await first.stop('SIGKILL');
    await until('the other to connect', () => second.output().includes('Reader dock is reading'));
    const before = (await second.status()).reads;
    await until('more reads', async () => (await second.status()).reads > before);
    expect(reader.received()).toHaveLength(2);
  });
});

describe('bridge', () => {
  const bridge = (brokerUrl: string, address: string) =>
    startChild(process.execPath, [bin, 'bridge', '--broker', brokerUrl, '--reader', `dock=${address}`], {
      cwd: scratch(),
    });

  test("brings a reader's reads and its health to serve, and leaves the site's status alone", async () => {
    const [reader, served] = [await startReader(), await serve()];
    const topics = await watchTopics(served.brokerUrl, 'tagrange/status');
    const child = bridge(served.brokerUrl, reader.address);
    await until('a slope', async () => (await served.get<Estimate[]>('/api/tags/A1'))[0].slopeRadPerMhz);
    await reader.stop();
    await until('the reader to be down', async () => (await dockOf(served)).reason?.startsWith('Nothing listens'));
    expect(await child.stop()).toBe(0);
    expect(await served.status()).toMatchObject({ rejected: 0, problems: [] });
    expect(topics.get('tagrange/status')).toBe('online');
  });

  test.skipIf(lacksMosquitto())('keeps reads while the broker is away, and serve says that it is', async () => {
    const [reader, broker] = [await startReader({ speed: 1 }), await startMosquitto()];
    const served = await serve(['--broker', broker.url]);
    bridge(broker.url, reader.address);
    await until('reads', async () => (await served.status()).reads > 0);
    await broker.stop();
    reader.place('B2', [2, 1]);
    await until('the problem', async () => (await served.status()).problems[0]?.kind === 'broker-away');
    await tagrangeJson(['status'], { cwd: served.cwd });
    reader.remove('B2');
    await broker.start();
    await until('the tag that came and went meanwhile', async () => (await served.status()).tags === 2);
    await until('the problem to go', async () => (await served.status()).problems.length === 0);
  });

  test.each([
    [[], /Name the broker/],
    [['--broker', 'mqtt://127.0.0.1:1'], /Name a reader/],
    [['--reader', 'dock'], /--reader takes NAME=HOST/],
  ])('with %j is wrong usage', async (args, sentence) => {
    expect(await tagrange(['bridge', ...args])).toMatchObject({ code: 2, stderr: expect.stringMatching(sentence) });
  });
});
