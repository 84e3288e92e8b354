/** Simulated reads for tests of the running service. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Read } from '@tagrange/contract';
import { PLAIN_CSV_HEADER, toPlainCsvRow } from '@tagrange/readers';
import { simulateSite } from '@tagrange/simulator';
import { scratch } from './command';

const site = simulateSite({ seed: 7, reader: 'dock' });
const START_US = Date.UTC(2026, 2, 1, 8) * 1000;
const MINUTE_US = 60e6;

/** One sweep, of about 300 reads, for each of `tags` still tags, interleaved as a reader would send them. */
export function sweeps(tags: number, firstTag = 0): Read[] {
  const reads = Array.from({ length: tags }, (_, i) => {
    const tag = firstTag + i;
    return site.scan({
      epc: (0xa000 + tag).toString(16).toUpperCase(),
      distanceM: 1.2 + (tag % 9) / 2,
      startUs: START_US,
    });
  });
  return reads.flat().sort((a, b) => a.timeUs - b.timeUs);
}

/** A calibration walk at the same antenna. */
export function calibrationReads(): Read[] {
  return [1, 2, 3, 4, 5, 6].flatMap((distanceM) =>
    site.scan({ epc: 'CA1B', distanceM, measured: true, startUs: START_US - distanceM * MINUTE_US }),
  );
}

/** The path of a new plain CSV file. */
export function csvFile(reads: Read[]): string {
  const file = join(scratch(), 'reads.csv');
  writeFileSync(file, `${[PLAIN_CSV_HEADER, ...reads.map(toPlainCsvRow)].join('\n')}\n`);
  return file;
}
