/**
 * How long a read waits for its published estimate, in a whole `tagrange serve` on SQLite. The simulated tags have
 * been heard for minutes already, so each fit has two long scans to load.
 *
 *     npm run bench -- live [--tags-a-core 100] [--seconds 20]
 */
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import type { Estimate } from '@tagrange/contract';
import { endClients, mqttClient } from '../test/support/clients';
import { tagrangeJson } from '../test/support/command';
import { calibrationReads, csvFile } from '../test/support/feed';
import { serve } from '../test/support/serve';
import { until } from '../test/support/until';
import { liveTags } from './service/live-tags';
import { sendLoad } from './service/load';
import { cpuS, percentile } from './service/usage';

const READS_A_TAG_S = 10;
const HEARD_S = 200;
const PER_MESSAGE = 20;
const { values: flags } = parseArgs({
  options: { 'tags-a-core': { type: 'string', default: '100' }, seconds: { type: 'string', default: '20' } },
});
const tags = Number(flags['tags-a-core']) * availableParallelism();
const readsPerS = tags * READS_A_TAG_S;

const { cwd, brokerUrl, httpUrl, pid, status, stop } = await serve();
await tagrangeJson(['import', csvFile(calibrationReads())], { cwd });
await tagrangeJson(['refit'], { cwd });
const feedStartMs = Date.now() - 1000 * HEARD_S;
const nextRead = liveTags(tags, readsPerS, 1000 * feedStartMs);
const isIdle = async (): Promise<boolean> => (await status()).pendingFits === 0;
await sendLoad(brokerUrl, { nextRead, readsPerS: readsPerS * 20, perMessage: 500, durationS: HEARD_S / 20 });
await until('the first estimates', isIdle);

async function measure(duringRefit: boolean): Promise<Record<string, number>> {
  // Each estimate is the first to hold the reads after the end of the one before, and the oldest of those waited longest.
  const coveredMs = new Map<string, number>();
  const delaysS: number[] = [];
  const subscriber = await mqttClient(brokerUrl);
  await subscriber.subscribeAsync('tagrange/distance/+/dock/1');
  const firstMs = nextRead().timeUs / 1000;
  const [lagMs, cpuBeforeS] = [Date.now() - firstMs, cpuS(pid)];
  subscriber.on('message', (topic, payload, { retain }) => {
    const [beforeMs, endMs] = [
      coveredMs.get(topic) ?? firstMs,
      Date.parse((JSON.parse(String(payload)) as Estimate).end),
    ];
    if (retain || endMs <= beforeMs) return;
    delaysS.push((Date.now() - lagMs - beforeMs) / 1000);
    coveredMs.set(topic, endMs);
  });
  const refit = duringRefit && fetch(new URL('/api/refits', httpUrl), { method: 'POST' });
  await sendLoad(brokerUrl, { nextRead, readsPerS, perMessage: PER_MESSAGE, durationS: Number(flags.seconds) });
  await refit;
  await until('the last estimates', isIdle);
  await endClients();
  const rounded = (value: number): number => Number(value.toFixed(1));
  return {
    'tags served': coveredMs.size,
    'median s': rounded(percentile(delaysS, 0.5)),
    'worst s': rounded(percentile(delaysS, 1)),
    'CPU ms/estimate': rounded((1000 * (cpuS(pid) - cpuBeforeS)) / delaysS.length),
  };
}

console.log(`${tags} simulated tags on ${availableParallelism()} cores, each read ${READS_A_TAG_S} times a second`);
console.table({ steady: await measure(false), 'with a refit': await measure(true) });
await stop();
