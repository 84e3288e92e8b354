import { type Progress, UserError } from '@tagrange/contract';
import { sql } from 'kysely';
import type { Database, Queries } from '../engine/database';
import { bulkInsert } from '../query/bulk-insert';
import { TABLE_KEYS, type Tables } from '../schema/tables';

const TABLES = Object.keys(TABLE_KEYS) as (keyof Tables)[];

/** A calibration is large, and a read is small. */
function pageRows(table: keyof Tables): number {
  return table === 'calibrations' ? 64 : 4096;
}

async function* pagesOf(queries: Queries, table: keyof Tables): AsyncIterable<Record<string, unknown>[]> {
  const key: string[] = TABLE_KEYS[table];
  const columns = sql.join(key.map(sql.ref));
  let after = sql``;
  for (;;) {
    const { rows } = await sql<Record<string, unknown>>`
      select * from ${sql.table(table)} ${after} order by ${columns} limit ${pageRows(table)}`.execute(queries);
    if (rows.length === 0) return;
    yield rows;
    after = sql`where (${columns}) > (${sql.join(key.map((column) => rows[rows.length - 1][column]))})`;
  }
}

/** A database that a command or the service has only opened counts as empty. */
async function makeEmpty(target: Database, queries: Queries): Promise<void> {
  if (target.kind === 'postgres') await sql`lock table ${sql.join(TABLES.map(sql.table))}`.execute(queries);
  for (const table of ['links', 'calibrations', 'rejects', 'layout'] as const) {
    if (await queries.selectFrom(table).select(sql`1`.as('one')).limit(1).executeTakeFirst()) {
      throw new UserError(
        `The database ${target.label} holds a site already, and was left as it is. Use an empty one.`,
      );
    }
  }
  for (const table of TABLES.toReversed()) await queries.deleteFrom(table).execute();
}

/** Rows came with their ids, which PostgreSQL's sequences have not seen. */
async function settleInPostgres(queries: Queries): Promise<void> {
  for (const table of TABLES) {
    await sql`analyze ${sql.table(table)}`.execute(queries);
    if (TABLE_KEYS[table][0] !== 'id') continue;
    await sql`select setval(pg_get_serial_sequence(${table}, 'id'), max(id)) from ${sql.table(table)}`.execute(queries);
  }
}

/** Copies one moment of a site into an empty database, in one transaction: all of it arrives, or none. */
export function copySite(source: Database, target: Database, onProgress?: Progress): Promise<void> {
  return source.snapshot((from) =>
    target.write(async (to) => {
      await makeEmpty(target, to);
      const total = (await from.selectFrom('readers').select('reads').execute()).reduce(
        (sum, { reads }) => sum + reads,
        1,
      );
      let done = 0;
      for (const table of TABLES) {
        let insert: ReturnType<typeof bulkInsert> | undefined;
        for await (const rows of pagesOf(from, table)) {
          insert ??= bulkInsert(target, table, Object.keys(rows[0]));
          await insert(to, rows.flatMap(Object.values));
          if (table === 'reads') done += rows.length;
          onProgress?.(done, total);
        }
      }
      if (target.kind === 'postgres') await settleInPostgres(to);
      onProgress?.(total, total);
    }),
  );
}
