import type Sqlite from 'better-sqlite3';
import { Kysely, SqliteDialect, type SqliteStatement } from 'kysely';
import type { Queries } from '../database';

const CACHED_STATEMENTS = 300;

/** The driver's own row objects take nearly twice as long as arrays turned into objects here. */
function withFastRows(statement: Sqlite.Statement): SqliteStatement {
  if (!statement.reader) return statement;
  const names = statement.columns().map(({ name }) => name);
  function rowOf(values: unknown): Record<string, unknown> {
    const row: Record<string, unknown> = {};
    for (let column = 0; column < names.length; column++) row[names[column]] = (values as unknown[])[column];
    return row;
  }
  return {
    reader: true,
    all: (parameters) => statement.raw(true).all(parameters).map(rowOf),
    run: (parameters) => statement.run(parameters),
    iterate: (parameters) => statement.raw(false).iterate(parameters),
  };
}

/** Statements are kept, since kysely prepares each query anew, which costs more than running most of ours. */
export function queriesOn(connection: Sqlite.Database): Queries {
  const statements = new Map<string, SqliteStatement>();
  function prepare(text: string): SqliteStatement {
    const statement = statements.get(text) ?? withFastRows(connection.prepare(text));
    if (statements.size >= CACHED_STATEMENTS) statements.clear();
    statements.set(text, statement);
    return statement;
  }
  return new Kysely({ dialect: new SqliteDialect({ database: { prepare, close: () => connection.close() } }) });
}
