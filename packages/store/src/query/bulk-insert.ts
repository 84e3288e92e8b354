import { CompiledQuery, sql } from 'kysely';
import type { Database, Queries } from '../engine/database';
import type { Tables } from '../schema/tables';

const MAX_ROWS = 512;

/** Inserts rows, given as one flat list of values in the order of the columns. */
export type BulkInsert<Row> = (
  queries: Queries,
  values: readonly unknown[],
) => Promise<{ changed: number; rows: Row[] }>;

/**
 * Building a query costs several times more than SQLite takes to run it. So rows go in powers of two, and each
 * size is compiled once. `ending` is the conflict clause, and holds no user's text.
 */
export function bulkInsert<Row = never>(
  database: Database,
  table: keyof Tables,
  columns: readonly string[],
  ending = '',
): BulkInsert<Row> {
  const texts = new Map<number, string>();
  function textFor(rowCount: number): string {
    const row = sql`(${sql.join(columns.map(() => 0))})`;
    const { sql: text } = sql`insert into ${sql.table(table)} (${sql.join(columns.map(sql.ref))})
      values ${sql.join(Array(rowCount).fill(row))} ${sql.raw(ending)}`.compile(database.read);
    texts.set(rowCount, text);
    return text;
  }

  return async (queries, values) => {
    const outcome = { changed: 0, rows: [] as Row[] };
    for (let at = 0; at < values.length; ) {
      const rowCount = Math.min(MAX_ROWS, 2 ** (31 - Math.clz32((values.length - at) / columns.length)));
      const parameters = values.slice(at, at + rowCount * columns.length);
      const result = await queries.executeQuery<Row>(
        CompiledQuery.raw(texts.get(rowCount) ?? textFor(rowCount), parameters),
      );
      outcome.changed += Number(result.numAffectedRows ?? 0);
      outcome.rows.push(...result.rows);
      at += parameters.length;
    }
    return outcome;
  };
}

/** The lesser of a column and a value, or the value if the column is null. The two databases' own functions differ. */
export function lesser(column: string, value: string): string {
  return `case when ${column} < ${value} then ${column} else ${value} end`;
}

export function greater(column: string, value: string): string {
  return `case when ${column} > ${value} then ${column} else ${value} end`;
}
