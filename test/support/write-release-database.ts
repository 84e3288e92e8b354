/**
 * Writes test/fixtures/format-N.db from simulated reads, with what it holds beside it. Run it once for each new
 * format version, and never again: `npx tsx test/support/write-release-database.ts`.
 */
import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toPlainJson } from '@tagrange/readers';
import { simulateSite } from '@tagrange/simulator';
import { scratch, tagrangeJson } from './command';
import { root } from './needs';
import { serve } from './serve';
import { contentsOf } from './stored-contents';

const startUs = (minute) => Date.UTC(2026, 2, 1, 8, minute) * 1000;

// One antenna with points, of which one teaches a kind.
const dock = simulateSite({ seed: 11, reader: 'dock', readsPerS: 15, slopeSign: -1 });
const truthsM = { B001: 1.6, B002: 3.4 };
const dockReads = [
  ...[1, 2, 3, 4].flatMap((distanceM) =>
    dock.scan({ epc: 'CA1B', distanceM, measured: true, startUs: startUs(distanceM) }),
  ),
  ...dock.scan({ epc: 'B009', distanceM: 2.2, measured: true, startUs: startUs(6) }),
  ...dock.scan({ epc: 'B001', distanceM: 2.8, startUs: startUs(10) }),
  ...Object.entries(truthsM).flatMap(([epc, distanceM]) => dock.scan({ epc, distanceM, startUs: startUs(20) })),
  ...dock.scan({ epc: 'B003', distanceM: 2, durationS: 1 }).map((read) => ({ ...read, phaseRad: null, rssiDbm: null })),
  ...dock
    .scan({ epc: 'B005', distanceM: 2, durationS: 1 })
    .map((read, i) => ({ ...read, frequencyMhz: null, channelIndex: i + 1, readCount: 2, powerDbm: 27 })),
];

// A room with spots.
const boundsM = [
  [0, 0],
  [5, 4],
];
const antennas = [
  [0, 0, 1],
  [5, 0, 1],
  [5, 4, 1],
  [0, 4, 1],
].map((positionM, i) => ({ port: i + 1, positionM }));
const hall = simulateSite({ seed: 12, reader: 'hall', readsPerS: 8, antennas, boundsM });
const stay = (epc, positionM, minute) =>
  antennas.flatMap(({ port }) => hall.scan({ epc, antenna: port, positionM, startUs: startUs(minute) }));
const truthPlacesM = { D002: [1.5, 2.6] };
const hallReads = [
  ...[
    [1, 1],
    [4, 1.5],
    [2.5, 3],
  ].flatMap((placeM, i) => stay('D001', placeM, 30 + i).map((read) => ({ ...read, placeM }))),
  ...Object.entries(truthPlacesM).flatMap(([epc, placeM]) => stay(epc, placeM, 40)),
];

const layout = {
  readers: [{ name: 'hall', antennas }],
  room: { boundsM },
  zones: [{ name: 'Shelves', polygonM: [...boundsM, [0, 4]] }],
  gates: [{ name: 'Door', lineM: boundsM }],
  kinds: [{ name: 'Crate', epcPrefixes: ['B0'] }],
  tags: [{ epc: 'D002', name: 'Toolbox' }],
  ignoredTags: [{ epc: 'EEEE' }],
};
const FLOOR_PLAN = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 5 4"><path d="M0 0h5v4H0z"/></svg>';

const cwd = scratch();
const served = await serve([], { cwd });
for (const [method, path, body] of [
  ['PATCH', '/api/layout/settings', JSON.stringify(layout)],
  ['PUT', '/api/floor-plan', FLOOR_PLAN],
]) {
  const response = await fetch(new URL(path, served.httpUrl), { method, body });
  if (!response.ok) throw new Error(await response.text());
}
await served.stop();

const file = join(cwd, 'reads.jsonl');
writeFileSync(file, `${[...dockReads, ...hallReads].map(toPlainJson).join('\n')}\n`);
appendFileSync(file, '{"epc":"B004","reader":"dock","antenna":1,"time":"2026-03-01T08:30:00Z","phaseRad":99}\n');
for (const args of [
  ['import', 'reads.jsonl'],
  ['refit'],
  ['refit'],
  ['calibrations', 'rollback', '--reader', 'dock'],
  ['distance'],
  ['history'],
  ['find'],
]) {
  await tagrangeJson(args, { cwd });
}
const { formatVersion } = (await tagrangeJson(['status'], { cwd })).database;
const name = join(root, 'test/fixtures', `format-${formatVersion}`);
await tagrangeJson(['backup', `${name}.db`], { cwd });
const contents = await contentsOf(join(cwd, 'tagrange.db'), formatVersion);
writeFileSync(`${name}.json`, `${JSON.stringify({ truthsM, truthPlacesM, contents }, null, 2)}\n`);
