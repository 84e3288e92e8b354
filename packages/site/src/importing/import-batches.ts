import type { Batch, Committed, Reject } from '@tagrange/store';
import type { Context } from '../context';

export type ImportBatch = Pick<Batch, 'reads' | 'rejects' | 'lost'>;

/** A kept reject's text is cut short. */
function keyOf({ source, reason, text }: Pick<Reject, 'source' | 'reason' | 'text'>): string {
  return [source, reason, text.slice(0, 200).replaceAll('\0', '\uFFFD')].join('\n');
}

/** Rows that an earlier import of the same file rejected are counted in the result, and are not kept again. */
export async function importBatches(
  { store, settings, now }: Context,
  batches: AsyncIterable<ImportBatch> | Iterable<ImportBatch>,
): Promise<Committed> {
  const known = new Set((await store.rejects()).items.map(keyOf));
  const total = { stored: 0, duplicates: 0, marked: 0, mended: 0, rejected: 0 };
  for await (const { reads, rejects: all = [], lost } of batches) {
    const rejects = all.filter((reject) => !known.has(keyOf(reject)));
    const batch = { reads, rejects, lost, arrivalMs: now(), imported: true, maxTags: settings.limits.tags };
    const { stored, duplicates, marked, mended, rejected } = await store.commit(batch);
    total.stored += stored;
    total.duplicates += duplicates;
    total.marked += marked;
    total.mended += mended;
    total.rejected += rejected + all.length - rejects.length;
  }
  return total;
}
