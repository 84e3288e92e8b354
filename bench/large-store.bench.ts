/**
 * A whole `tagrange serve` on SQLite with 10 million simulated reads stored: how fast a tag is answered, and how
 * ingest compares with an empty database. It needs about 1 GB of temporary disk.
 *
 *     npm run bench -- large-store [--reads 10000000] [--seconds 8]
 */
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { openStore } from '@tagrange/store';
import { scratch, tagrangeJson } from '../test/support/command';
import { calibrationReads, csvFile } from '../test/support/feed';
import { type Served, serve } from '../test/support/serve';
import { epcOf, liveTags } from './service/live-tags';
import { sendLoad } from './service/load';
import { cpuS, peakMb, percentile } from './service/usage';

const TAGS = 1000;
const QUERIES = 2000;
const FILL_READS = 100_000;
const { values: flags } = parseArgs({
  options: { reads: { type: 'string', default: '10000000' }, seconds: { type: 'string', default: '8' } },
});

/** A calibrated site whose tags were each read ten times a second, until an hour ago. */
async function siteWith(reads: number): Promise<Served> {
  const cwd = scratch();
  await tagrangeJson(['import', csvFile(calibrationReads())], { cwd });
  await tagrangeJson(['refit'], { cwd });
  const store = await openStore(join(cwd, 'tagrange.db'));
  const nextRead = liveTags(TAGS, 10 * TAGS, (Date.now() - 3_600_000) * 1000 - (reads * 1e6) / (10 * TAGS));
  for (let left = reads; left > 0; left -= FILL_READS) {
    await store.commit({ reads: Array.from({ length: Math.min(left, FILL_READS) }, nextRead), arrivalMs: Date.now() });
  }
  await store.close();
  const served = await serve([], { cwd });
  while ((await served.status()).pendingFits > 0) await sleep(1000);
  return served;
}

async function queryTimes(served: Served, isOver: (count: number) => boolean): Promise<string> {
  const timesMs: number[] = [];
  while (!isOver(timesMs.length)) {
    const startMs = performance.now();
    await served.get(`/api/tags/${epcOf((timesMs.length * 7919) % TAGS)}`);
    timesMs.push(performance.now() - startMs);
  }
  return `median ${percentile(timesMs, 0.5).toFixed(1)} ms, p99 ${percentile(timesMs, 0.99).toFixed(1)} ms`;
}

async function ingestRate(served: Served): Promise<{ readsPerS: number; mainUs: number }> {
  const beforeS = cpuS(served.pid, 'main');
  const nextRead = liveTags(TAGS, 50_000, Date.now() * 1000);
  const load = { nextRead, readsPerS: Infinity, perMessage: 500, durationS: Number(flags.seconds) };
  const { reads, readsPerS } = await sendLoad(served.brokerUrl, load);
  return { readsPerS, mainUs: (1e6 * (cpuS(served.pid, 'main') - beforeS)) / reads };
}

const empty = await siteWith(0);
const before = await ingestRate(empty);
await empty.stop();

const full = await siteWith(Number(flags.reads));
const { reads, scans } = await full.status();
const bytes = statSync(join(full.cwd, 'tagrange.db')).size;
console.log(`${reads} simulated reads in ${scans} scans, ${(bytes / reads).toFixed(0)} bytes a read`);
console.log(`GET /api/tags/:epc, feed quiet: ${await queryTimes(full, (count) => count === QUERIES)}`);

let isSent = false;
const nextRead = liveTags(TAGS, 10_000, (Date.now() - 1_800_000) * 1000);
const sending = sendLoad(full.brokerUrl, { nextRead, readsPerS: 10_000, perMessage: 1, durationS: 5 }).then(() => {
  isSent = true;
});
console.log(`GET /api/tags/:epc, during 10,000 messages a second: ${await queryTimes(full, () => isSent)}`);
await sending;

const after = await ingestRate(full);
for (const [name, { readsPerS, mainUs }] of Object.entries({ empty: before, full: after })) {
  console.log(
    `Ingest flat out, ${name}: ${readsPerS.toFixed(0)} reads/s, ${mainUs.toFixed(1)} µs of its thread a read`,
  );
}
console.log(
  `Slowed by ${(100 * (1 - after.readsPerS / before.readsPerS)).toFixed(0)}%; peak ${peakMb(full.pid).toFixed(0)} MB`,
);
await full.stop();
