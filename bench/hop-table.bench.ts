/** How often `tagrange hop-table` is right, wrong or unsure, on real scans whose channels were given a shuffled index. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Read } from '@tagrange/contract';
import { compareReads, cutScans, workOutHopTable } from '@tagrange/ranging';
import { openRecording } from '@tagrange/readers';
import { CHANNEL_PLANS_MHZ, simulateSite } from '@tagrange/simulator';
import { DATA, LIMITS } from './accuracy/recordings';

const SCAN_COUNTS = [2, 5, 12];
const TRIALS = Number(process.argv[2] ?? 4);
const MIN_READS = 60;

const filesIn = (folder: string): string[] => readdirSync(join(DATA, folder)).map((name) => join(DATA, folder, name));
const SETS: [name: string, files: string[], slopeSign: 1 | -1][] = [
  ['path', filesIn('path'), -1],
  ['items', filesIn('items').filter((path) => path.endsWith('.csv')), -1],
  ['lab', [join(DATA, 'lab.csv')], 1],
  ['room', filesIn('room'), -1],
];

async function scansIn(path: string): Promise<Read[][]> {
  const links = new Map<string, Read[]>();
  for await (const { reads } of (await openRecording(path)).batches()) {
    for (const read of reads) {
      const key = `${read.epc} ${read.antenna}`;
      if (!links.get(key)?.push(read)) links.set(key, [read]);
    }
  }
  return [...links.values()]
    .flatMap((reads) => cutScans(reads.sort(compareReads), LIMITS).map(({ from, to }) => reads.slice(from, to)))
    .filter((reads) => reads.length >= MIN_READS);
}

for (const [name, files, slopeSign] of SETS) {
  const scans = (await Promise.all(files.map(scansIn))).flat();
  for (const count of SCAN_COUNTS) {
    const tally = { right: 0, refused: 0, wrong: 0 };
    const before = process.cpuUsage();
    for (let trial = 0; trial < TRIALS; trial++) {
      const { hopTableMhz } = simulateSite({ seed: trial });
      // Neighbours in every other trial, which is harder, and otherwise spread over the recording.
      const [first, step] = [
        Math.floor((trial * scans.length) / TRIALS / count),
        trial % 2 ? 1 : Math.floor(scans.length / count),
      ];
      const picked = Array.from({ length: count }, (_, i) => ({
        reads: scans[(first + i * step) % scans.length].map((read) => ({
          ...read,
          channelIndex: 1 + hopTableMhz.indexOf(Number(read.frequencyMhz)),
        })),
      }));
      const found = workOutHopTable(picked, { channelsMhz: CHANNEL_PLANS_MHZ.fcc, slopeSign });
      if ('refusal' in found) tally.refused++;
      else tally[`${found.hopTableMhz}` === `${hopTableMhz}` ? 'right' : 'wrong']++;
    }
    const cpuS = process.cpuUsage(before).user / 1e6 / TRIALS;
    console.log(
      `${name}, ${count} scans: ${tally.right} right, ${tally.refused} refused, ${tally.wrong} wrong; ${cpuS.toFixed(1)} CPU s each`,
    );
  }
}
