import { once } from 'node:events';
import type { Link } from '@tagrange/contract';
import { PLAIN_CSV_HEADER, toPlainCsvRow, toPlainJson } from '@tagrange/readers';
import type { Site } from '@tagrange/site';

async function write(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}

/** Streams the reads to standard output, as plain CSV or as one JSON array. */
export async function exportReads(site: Site, filter: Partial<Link>, asJson: boolean): Promise<void> {
  await write(asJson ? '[' : `${PLAIN_CSV_HEADER}\n`);
  let separator = '\n';
  for await (const reads of site.reads.exportReads(filter)) {
    if (reads.length === 0) continue;
    await write(asJson ? separator + reads.map(toPlainJson).join(',\n') : `${reads.map(toPlainCsvRow).join('\n')}\n`);
    separator = ',\n';
  }
  if (asJson) await write('\n]\n');
}
