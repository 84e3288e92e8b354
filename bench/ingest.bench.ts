/**
 * Sustained ingest by a whole `tagrange serve` on SQLite: 1,000 simulated live tags being ranged, and refits meanwhile.
 *
 *     npm run bench -- ingest [--seconds 15] [--mosquitto]
 */
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { tagrangeJson } from '../test/support/command';
import { calibrationReads, csvFile } from '../test/support/feed';
import { startMosquitto } from '../test/support/mosquitto';
import { type Served, serve } from '../test/support/serve';
import { until } from '../test/support/until';
import { liveTags } from './service/live-tags';
import { sendLoad } from './service/load';
import { cpuS, peakMb, percentile } from './service/usage';

const TAGS = 1000;
const { values: flags } = parseArgs({
  options: { seconds: { type: 'string', default: '15' }, mosquitto: { type: 'boolean', default: false } },
});
const durationS = Number(flags.seconds);

/** Asks for a refit every few seconds, and counts them. */
async function refitMeanwhile(served: Served, isOver: () => boolean): Promise<number> {
  let refits = 0;
  for (; !isOver(); refits++) {
    const response = await fetch(new URL('/api/refits', served.httpUrl), { method: 'POST' });
    if (!response.ok) throw new Error(`The refit was refused: ${await response.text()}`);
    await sleep(3000);
  }
  return refits;
}

async function measure(readsPerS: number, perMessage: number): Promise<Record<string, number>> {
  const mosquitto = flags.mosquitto ? await startMosquitto() : undefined;
  const served = await serve(mosquitto ? ['--broker', mosquitto.url] : []);
  await tagrangeJson(['import', csvFile(calibrationReads())], { cwd: served.cwd });
  await tagrangeJson(['refit'], { cwd: served.cwd });
  const before = { reads: (await served.status()).reads, cpuS: cpuS(served.pid, 'main') };

  let isOver = false;
  const refits = refitMeanwhile(served, () => isOver);
  const nextRead = liveTags(TAGS, Math.min(readsPerS, 50_000), Date.now() * 1000);
  const startMs = performance.now();
  const sent = await sendLoad(served.brokerUrl, { nextRead, readsPerS, perMessage, durationS });
  const stored = async (): Promise<number> => (await served.status()).reads - before.reads;
  await until('the last reads', async () => (await stored()) >= sent.reads).catch(() => {});
  const elapsedS = (performance.now() - startMs) / 1000;
  isOver = true;

  const row = {
    'stored/s': Math.round((await stored()) / elapsedS),
    lost: sent.reads - (await stored()),
    'ack p99 ms': Math.round(percentile(sent.delaysMs, 0.99)),
    'main µs/read': Number(((1e6 * (cpuS(served.pid, 'main') - before.cpuS)) / sent.reads).toFixed(1)),
    refits: await refits,
    'peak MB': Math.round(peakMb(served.pid)),
  };
  await served.stop();
  await mosquitto?.stop();
  return row;
}

console.log(`${TAGS} simulated tags, ${durationS} s a row, ${flags.mosquitto ? 'Mosquitto' : 'embedded broker'}`);
console.table({
  '10,000/s, single': await measure(10_000, 1),
  '50,000/s, 500 a message': await measure(50_000, 500),
  'flat out, single': await measure(Infinity, 1),
  'flat out, 500 a message': await measure(Infinity, 500),
});
