/** Lists, searches and the map for a made-up site of named tags with four links each: `npm run bench -- finding 5000`. */
import { join } from 'node:path';
import type { Place } from '@tagrange/contract';
import { openStore } from '@tagrange/store';
import { parseSettings } from '../packages/settings/src';
import { createSite } from '../packages/site/src';
import { scratch } from '../test/support/command';
import { percentile } from './service/usage';

const TAGS = Number(process.argv[2] ?? 10_000);
const ZONES = 20;
const RUNS = 9;

const epcs = Array.from({ length: TAGS }, (_, i) => `3074257BF7194E40${i.toString(16).toUpperCase().padStart(8, '0')}`);
const zoneOf = (i: number): string => `Aisle ${i % ZONES}`;
const store = await openStore(join(scratch(), 'site.db'));
const site = createSite({ store, settings: parseSettings('staleAfterS: 3600') });
const { finding, layout } = site;

const read = {
  reader: 'dock',
  timeUs: 1000 * Date.now(),
  frequencyMhz: 915.25,
  phaseRad: 1,
  rssiDbm: -60,
  distanceM: null,
};
await store.commit({
  reads: epcs.flatMap((epc) => [1, 2, 3, 4].map((antenna) => ({ ...read, epc, antenna }))),
  arrivalMs: Date.now(),
});
const nearest = { reader: 'dock', antenna: 1, distanceM: 3, intervalM: [2, 4] as Place };
const place = { layout: '', versions: 0, radius95M: 0.8, moving: false, nearest };
await store.places.save(epcs.map((epc, i) => ({ ...place, epc, positionM: [i % 97, i / 97], likelyZone: zoneOf(i) })));
await layout.change({
  tags: epcs.map((epc, i) => ({ epc, name: `Box ${(i * 7919) % TAGS}` })),
  zones: epcs.slice(0, ZONES).map((_, i) => ({
    name: zoneOf(i),
    polygonM: [
      [i, 0],
      [i + 1, 0],
      [i + 1, 9],
    ],
  })),
});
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
