import { once } from 'node:events';
import type { Link } from '@tagrange/contract';
import { plainCsv, toPlainJson } from '@tagrange/readers';
import type { Site } from '@tagrange/site';

async function write(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}

/** Streams the reads to standard output, as one JSON array or as plain CSV with only the optional columns that it needs. */
export async function exportReads(site: Site, filter: Partial<Link>, asJson: boolean): Promise<void> {
  const csv = asJson ? null : plainCsv(await site.reads.extras(filter));
  await write(csv ? `${csv.header}\n` : '[');
  let separator = '\n';
  for await (const reads of site.reads.exportReads(filter)) {
    if (reads.length === 0) continue;
    await write(csv ? `${reads.map(csv.row).join('\n')}\n` : separator + reads.map(toPlainJson).join(',\n'));
    separator = ',\n';
  }
  if (!csv) await write('\n]\n');
}
