/** Lists, searches and the map for a made-up site of named tags with four links each: `npm run bench -- finding 5000`. */
import { join } from 'node:path';
import { scratch } from '../test/support/command';
import { namedTags } from './service/named-tags';
import { percentile } from './service/usage';

const TAGS = Number(process.argv[2] ?? 10_000);
const RUNS = 9;

const { site, store, epcs } = await namedTags(join(scratch(), 'site.db'), TAGS);
const { finding, layout } = site;
// With a scheduler present, nothing is fitted or located for a request.
await site.scheduling.reportPresence('bench', null);

/** The median CPU time of making the answer's JSON. */
async function cpuMs(
  work: (run: number) => Promise<unknown>,
  before?: (run: number) => Promise<unknown>,
): Promise<number> {
  const timesMs = [];
  for (let run = 0; run < RUNS; run++) {
    await before?.(run);
    const start = process.cpuUsage();
    JSON.stringify(await work(run));
    const { user, system } = process.cpuUsage(start);
    timesMs.push((user + system) / 1000);
  }
  return Math.round(percentile(timesMs, 0.5));
}

const rename = (run: number): Promise<void> =>
  layout.change({ tags: [{ epc: epcs[0], name: `Saw ${Math.random() + run}` }] });
console.table({
  'reading every tag, which all requests share (ms)': await cpuMs(finding.counts, rename),
  '50 rows by name (ms)': await cpuMs(() => finding.list({ limit: 50 })),
  'a search (ms)': await cpuMs((run) => finding.list({ search: `box 12${run}`, limit: 50 })),
  'the map (ms)': await cpuMs(() => finding.map()),
  'the strongest tags (ms)': await cpuMs(() => store.places.strongest({ antenna: 1 }, 0, 3000, 5)),
  'naming one tag (ms)': await cpuMs(rename),
});
await site.close();
