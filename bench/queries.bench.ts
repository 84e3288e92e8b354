/**
 * How long `GET /api/tags/:epc` takes while a whole `tagrange serve` on SQLite is sent 10,000 messages a second, of one
 * simulated read each. The queries are sent on a schedule, so a stall delays all those that fall within it.
 *
 *     npm run bench -- queries [--seconds 20] [--beside ../other-checkout]
 */
import { Agent, get } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { scratch, tagrangeJson } from '../test/support/command';
import { calibrationReads, csvFile } from '../test/support/feed';
import { serve } from '../test/support/serve';
import { BESIDE, compare } from './service/contenders';
import { epcOf, liveTags } from './service/live-tags';
import { sendLoad } from './service/load';
import { percentile } from './service/usage';

const [TAGS, MESSAGES_A_S, QUERIES_A_S, WARM_UP_S] = [1000, 10_000, 100, 15];
const { values: flags } = parseArgs({ options: { seconds: { type: 'string', default: '20' }, ...BESIDE } });
const measuredS = Number(flags.seconds);

/** Queries wait for one of a few connections, since a server that has stalled accepts no more. */
const agent = new Agent({ keepAlive: true, maxSockets: 8 });

function timeMs(url: URL): Promise<number> {
  const sentMs = performance.now();
  return new Promise((resolve, reject) => {
    get(url, { agent }, (response) => {
      if (response.statusCode !== 200) reject(new Error(`${url.pathname} answered ${response.statusCode}.`));
      response.resume().on('end', () => resolve(performance.now() - sentMs));
    }).on('error', reject);
  });
}

await compare(flags.beside, async (bin) => {
  const cwd = scratch();
  await tagrangeJson(['import', csvFile(calibrationReads())], { cwd, bin });
  await tagrangeJson(['refit'], { cwd, bin });
  const served = await serve([], { cwd, bin });
  const nextRead = liveTags(TAGS, MESSAGES_A_S, Date.now() * 1000);
  const durationS = WARM_UP_S + measuredS;
  const sending = sendLoad(served.brokerUrl, { nextRead, readsPerS: MESSAGES_A_S, perMessage: 1, durationS });
  await served.status();
  await sleep(1000 * WARM_UP_S);

  const startMs = performance.now();
  const queries: Promise<number>[] = [];
  for (let count = 0; count < measuredS * QUERIES_A_S; count++) {
    const waitMs = startMs + (1000 * count) / QUERIES_A_S - performance.now();
    if (waitMs > 0) await sleep(waitMs);
    queries.push(timeMs(new URL(`/api/tags/${epcOf((count * 7919) % TAGS)}`, served.httpUrl)));
  }
  const timesMs = await Promise.all(queries);
  const { readsPerS } = await sending;
  await served.stop();
  const at = (share: number): number => Number(percentile(timesMs, share).toFixed(1));
  return {
    'reads stored a second': Math.round(readsPerS),
    'median ms': at(0.5),
    'p99 ms': at(0.99),
    'worst ms': at(1),
  };
});
