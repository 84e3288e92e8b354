/**
 * How long a moving tag's reads wait for a published point, in a whole `tagrange serve` on SQLite. Simulated tags
 * circle among four antennas that nobody calibrated.
 *
 *     npm run bench -- motion-live [--tags 50] [--antennas 4] [--reads-a-link 10] [--seconds 20]
 */
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import type { Place } from '@tagrange/contract';
import { simulateSite } from '@tagrange/simulator';
import { endClients, mqttClient, publishReads } from '../test/support/clients';
import { configured, serve } from '../test/support/serve';
import { epcOf } from './service/live-tags';
import { cpuS, percentile } from './service/usage';

const SEND_MS = 50;
/** The tags are found, and the code is compiled, before the clock starts. */
const WARM_UP_S = 5;
const option = (value: number): { type: 'string'; default: string } => ({ type: 'string', default: String(value) });
const { values: flags } = parseArgs({
  options: { tags: option(50), antennas: option(4), 'reads-a-link': option(10), seconds: option(20) },
});
const [tags, readsPerS, durationS] = [
  Number(flags.tags),
  Number(flags['reads-a-link']),
  Number(flags.seconds) + WARM_UP_S,
];
const boundsM: [Place, Place] = [
  [0, 0],
  [5, 5],
];
const antennas = [
  [0, 0],
  [5, 0],
  [5, 5],
  [0, 5],
]
  .slice(0, Number(flags.antennas))
  .map((positionM, i) => ({ port: i + 1, positionM }));
const site = simulateSite({ seed: 3, reader: 'dock', antennas, boundsM, readsPerS });
const reads = Array.from({ length: tags }, (_, tag) => {
  const path = (timeS: number): Place => [2.5 + 1.5 * Math.cos(tag + timeS / 4), 2.5 + 1.5 * Math.sin(tag + timeS / 4)];
  return antennas.flatMap(({ port }) => site.scan({ epc: epcOf(tag), antenna: port, path, durationS, startUs: 0 }));
})
  .flat()
  .sort((a, b) => a.timeUs - b.timeUs);

const gates = [
  {
    name: 'Middle',
    lineM: [
      [2.5, 0],
      [2.5, 5],
    ],
  },
];
const cwd = configured(JSON.stringify({ readers: [{ name: 'dock', antennas }], room: { boundsM }, gates }));
const { brokerUrl, pid, stop } = await serve([], { cwd });
const [reader, subscriber] = [await mqttClient(brokerUrl), await mqttClient(brokerUrl)];
await subscriber.subscribeAsync(['tagrange/track/#', 'tagrange/trail/#']);
const startMs = Date.now();
const heard: { kind: string; epc: string; topic: string; ageS: number; waitS: number }[] = [];
const lastMs = new Map<string, number>();
subscriber.on('message', (topic, payload) => {
  const { epc, time } = JSON.parse(String(payload));
  const [nowMs, timeMs] = [Date.now(), Date.parse(time)];
  // The first read that the point before did not hold has waited longest.
  const waitS =
    (nowMs - (lastMs.get(topic) ?? timeMs)) / 1000 - 1 / readsPerS / (topic.includes('/trail/') ? antennas.length : 1);
  lastMs.set(topic, timeMs);
  if (nowMs - startMs > 1000 * WARM_UP_S)
    heard.push({ kind: topic.split('/')[1], epc, topic, ageS: (nowMs - timeMs) / 1000, waitS });
});

const before = [cpuS(pid, 'main'), cpuS(pid)];
const sending: Promise<void>[] = [];
for (let from = 0, to = 0; from < reads.length; from = to) {
  await sleep(SEND_MS);
  while (to < reads.length && reads[to].timeUs <= 1000 * (Date.now() - startMs)) to++;
  sending.push(
    publishReads(
      reader,
      reads.slice(from, to).map((read) => ({ ...read, timeUs: read.timeUs + 1000 * startMs })),
      200,
    ),
  );
}
await Promise.all(sending);
const [mainShare, allShare] = [cpuS(pid, 'main'), cpuS(pid)].map((nowS, i) =>
  ((nowS - before[i]) / durationS).toFixed(2),
);
await endClients();
await stop();

const rows = ['track', 'trail'].map((name) => {
  const some = heard.filter(({ kind }) => kind === name);
  if (some.length === 0) throw new Error(`No ${name} was published. Is the machine busy?`);
  const agesS = some.map(({ ageS }) => ageS);
  const waitsS = some.map(({ waitS }) => waitS);
  const waitedS = (share: number): number => Number(percentile(waitsS, share).toFixed(3));
  const row = {
    tags: new Set(some.map(({ epc }) => epc)).size,
    'points/s a topic': Number(
      (some.length / new Set(some.map(({ topic }) => topic)).size / (durationS - WARM_UP_S)).toFixed(1),
    ),
    'median s': percentile(agesS, 0.5),
    '99% s': percentile(agesS, 0.99),
    'worst s': percentile(agesS, 1),
    'oldest read, median s': waitedS(0.5),
    'oldest read, 99% s': waitedS(0.99),
  };
  return [name, row];
});
console.log(
  `${tags} simulated moving tags at ${antennas.length} antennas, ${Math.round(reads.length / durationS)} reads a second in all`,
);
console.table(Object.fromEntries(rows));
console.log(`Cores used: ${allShare}, of which the main thread ${mainShare}`);
