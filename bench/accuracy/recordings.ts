/** The real recordings, cut into scans with their measured distances. */
import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Read } from '@tagrange/contract';
import { compareReads, cutScans, type MeasuredScan } from '@tagrange/ranging';
import { openRecording } from '@tagrange/readers';

export const DATA = resolve(import.meta.dirname, '../..', process.env.TAGRANGE_DATA ?? '../shared/data');
export const LIMITS = { pauseS: 30, maxLengthS: 120 };

async function scansIn(path: string, distanceM?: number): Promise<MeasuredScan[]> {
  const byTag = new Map<string, Read[]>();
  for await (const { reads } of (await openRecording(path)).batches()) {
    for (const read of reads) byTag.get(read.epc)?.push(read) ?? byTag.set(read.epc, [read]);
  }
  // The measured tag is the one heard most; the rest are bystanders.
  const [epc, reads] = [...byTag].reduce((a, b) => (b[1].length > a[1].length ? b : a));
  return cutScans(reads.sort(compareReads), LIMITS).map(({ from, to }) => ({
    epc,
    reads: reads.slice(from, to),
    distanceM: distanceM ?? Number(reads[from].distanceM),
  }));
}

/** One scan a file: its longest, where a disturbance cut it. */
function scansByFile(folder: string, centimetres: RegExp): Promise<MeasuredScan[]> {
  const files = readdirSync(join(DATA, folder)).sort();
  return Promise.all(
    files.map(async (file) => {
      const scans = await scansIn(join(DATA, folder, file), Number(centimetres.exec(file)?.[1]) / 100);
      return scans.reduce((a, b) => (b.reads.length > a.reads.length ? b : a));
    }),
  );
}

export async function labScans(): Promise<MeasuredScan[]> {
  return (await scansIn(join(DATA, 'lab.csv'))).sort((a, b) => a.distanceM - b.distanceM);
}

export function pathScans(): Promise<MeasuredScan[]> {
  return scansByFile('path', /(\d+)cm/);
}

export function flipScans(): Promise<MeasuredScan[]> {
  return scansByFile('flips', /_(\d+)_\d\.csv$/);
}

const ITEMS = ['empty', 'oil', 'vinegar', 'water'];

/** Each container's scans, nearest first. */
export async function itemScans(): Promise<Record<string, MeasuredScan[]>> {
  const scans = await Promise.all(ITEMS.map((item) => scansIn(join(DATA, 'items', `${item}.csv`))));
  return Object.fromEntries(ITEMS.map((item, i) => [item, scans[i].sort((a, b) => a.distanceM - b.distanceM)]));
}
