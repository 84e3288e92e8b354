/**
 * Writes test/fixtures/format-N.db from simulated reads, with what it holds beside it. Run it once for each new
 * format version, and never again: `npx tsx test/support/write-release-database.ts`.
 */
import { appendFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { simulateSite } from '@tagrange/simulator';
import { tagrangeJson } from './command';
import { csvFile } from './feed';
import { root } from './needs';
import { contentsOf } from './stored-contents';

const site = simulateSite({ seed: 11, reader: 'dock', readsPerS: 15, slopeSign: -1 });
const startUs = (minute) => Date.UTC(2026, 2, 1, 8, minute) * 1000;
const truthsM = { B001: 1.6, B002: 3.4 };
const file = csvFile([
  ...[1, 2, 3, 4].flatMap((distanceM) =>
    site.scan({ epc: 'CA1B', distanceM, measured: true, startUs: startUs(distanceM) }),
  ),
  ...site.scan({ epc: 'B001', distanceM: 2.8, startUs: startUs(10) }),
  ...Object.entries(truthsM).flatMap(([epc, distanceM]) => site.scan({ epc, distanceM, startUs: startUs(20) })),
  ...site.scan({ epc: 'B003', distanceM: 2, durationS: 1 }).map((read) => ({ ...read, phaseRad: null, rssiDbm: null })),
]);
appendFileSync(file, 'B004,dock,1,2026-03-01T08:30:00Z,915.25,99,-50,\n');

const cwd = dirname(file);
for (const args of [
  ['import', basename(file)],
  ['refit'],
  ['refit'],
  ['calibrations', 'rollback'],
  ['distance'],
  ['history'],
]) {
  await tagrangeJson(args, { cwd });
}
const { formatVersion } = (await tagrangeJson(['status'], { cwd })).database;
const name = join(root, 'test/fixtures', `format-${formatVersion}`);
await tagrangeJson(['backup', `${name}.db`], { cwd });
writeFileSync(
  `${name}.json`,
  `${JSON.stringify({ truthsM, contents: await contentsOf(join(cwd, 'tagrange.db')) }, null, 2)}\n`,
);
