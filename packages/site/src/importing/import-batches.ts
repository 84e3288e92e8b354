import type { Read } from '@tagrange/contract';
import type { Batch, Committed, Reject } from '@tagrange/store';
import type { Context } from '../context';

export type ImportBatch = Pick<Batch, 'reads' | 'rejects' | 'lost'>;
type Batches = AsyncIterable<ImportBatch> | Iterable<ImportBatch>;

/** A commit rewrites the last page of each of its links, so few are best. A running service waits while one lasts. */
const READS_A_COMMIT = 50_000;

/** A kept reject's text is cut short. */
function keyOf({ source, reason, text }: Pick<Reject, 'source' | 'reason' | 'text'>): string {
  return [source, reason, text.slice(0, 200).replaceAll('\0', '\uFFFD')].join('\n');
}

/** Joins small batches. If the source fails, what it gave until then still comes out, before the failure does. */
async function* gathered(batches: Batches): AsyncGenerator<Required<ImportBatch>> {
  let [held, size] = [[] as ImportBatch[], 0];
  function joined(): Required<ImportBatch> {
    const parts = held;
    [held, size] = [[], 0];
    return {
      reads: ([] as Read[]).concat(...parts.map(({ reads }) => reads)),
      rejects: parts.flatMap(({ rejects = [] }) => rejects),
      lost: parts.flatMap(({ lost = [] }) => lost),
    };
  }
  try {
    for await (const batch of batches) {
      held.push(batch);
      size += 1 + batch.reads.length + (batch.rejects?.length ?? 0);
      if (size >= READS_A_COMMIT) yield joined();
    }
  } finally {
    if (held.length > 0) yield joined();
  }
}

/** Rows that an earlier import of the same file rejected are counted in the result, and are not kept again. */
export async function importBatches({ store, settings, now }: Context, batches: Batches): Promise<Committed> {
  const known = new Set((await store.rejects()).items.map(keyOf));
  const total = { stored: 0, duplicates: 0, marked: 0, mended: 0, rejected: 0 };

  async function commit({ reads, rejects: all, lost }: Required<ImportBatch>): Promise<void> {
    const rejects = all.filter((reject) => !known.has(keyOf(reject)));
    const batch = { reads, rejects, lost, arrivalMs: now(), imported: true, maxTags: settings.limits.tags };
    const committed = await store.commit(batch);
    for (const key of Object.keys(total) as (keyof Committed)[]) total[key] += committed[key];
    total.rejected += all.length - rejects.length;
  }

  // The next batch is read while the last is stored.
  let storing = Promise.resolve();
  try {
    for await (const batch of gathered(batches)) {
      await storing;
      storing = commit(batch);
      // Its failure is thrown where it is next awaited.
      storing.catch(() => {});
    }
  } finally {
    await storing;
  }
  return total;
}
