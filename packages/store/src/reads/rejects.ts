import type { Page, PageRequest, Rejected } from '@tagrange/contract';
import type { Database, Queries } from '../engine/database';
import { bulkInsert } from '../query/bulk-insert';
import type { Reject } from './batch';

const KEPT_REJECTS = 1000;
const KEPT_CHARACTERS = 2000;

/** Short enough to keep, and without NUL, which PostgreSQL refuses. */
export function storable(text: string): string {
  return text.slice(0, KEPT_CHARACTERS).replaceAll('\0', '\uFFFD');
}

/** Makes the function that stores rejects, and drops all but the newest. */
export function rejectKeeper(
  database: Database,
): (queries: Queries, rejects: readonly Reject[], arrivalMs: number) => Promise<void> {
  const insert = bulkInsert(database, 'rejects', ['arrival_ms', 'source', 'reader', 'reason', 'text']);
  return async (queries, rejects, arrivalMs) => {
    if (rejects.length === 0) return;
    const values = rejects
      .slice(-KEPT_REJECTS)
      .flatMap(({ source, reader, reason, text }) => [
        arrivalMs,
        storable(source),
        reader === undefined ? null : storable(reader),
        storable(reason),
        storable(text),
      ]);
    await insert(queries, values);
    const lastDropped = queries.selectFrom('rejects').select('id').orderBy('id', 'desc').limit(1).offset(KEPT_REJECTS);
    await queries.deleteFrom('rejects').where('id', '<=', lastDropped).execute();
  };
}

/** Newest first. */
export async function listRejects({ read }: Database, page: PageRequest = {}): Promise<Page<Rejected>> {
  const rows = await read
    .selectFrom('rejects')
    .selectAll()
    .orderBy('id', 'desc')
    .limit(page.limit ?? KEPT_REJECTS)
    .offset(page.offset ?? 0)
    .execute();
  const { total } = await read
    .selectFrom('rejects')
    .select(read.fn.countAll<number>().as('total'))
    .executeTakeFirstOrThrow();
  const items = rows.map(({ arrival_ms, source, reader, reason, text }) => ({
    at: new Date(arrival_ms).toISOString(),
    source,
    reader,
    reason,
    text,
  }));
  return { items, total };
}
