import { sql } from 'kysely';
import type { Queries } from '../engine/database';
import type { Tables } from '../schema/tables';

type Counts = Record<Tables['counters']['name'], number>;

/** Running totals, since counting rows is too slow for a status page. Call this last: PostgreSQL locks the rows. */
export async function addToCounters(queries: Queries, changes: Partial<Counts>): Promise<void> {
  const names = (Object.keys(changes) as (keyof Counts)[]).filter((name) => changes[name]).sort();
  if (names.length === 0) return;
  await queries
    .insertInto('counters')
    .values(names.map((name) => ({ name, value: changes[name] ?? 0 })))
    .onConflict((conflict) => conflict.column('name').doUpdateSet({ value: sql`counters.value + excluded.value` }))
    .execute();
}

export async function readCounters(queries: Queries): Promise<Counts> {
  const counts = { tags: 0, scans: 0, rejected: 0, lostReads: 0, calibrationChanges: 0 };
  for (const { name, value } of await queries.selectFrom('counters').selectAll().execute()) counts[name] = value;
  return counts;
}
