import type Sqlite from 'better-sqlite3';
import { Kysely, SqliteDialect, type SqliteStatement } from 'kysely';
import { MANY_ROWS, type Queries } from '../database';

const CACHED_STATEMENTS = 300;

type Row = Record<string, unknown>;

function rowOf(names: readonly string[], values: unknown[]): Row {
  const row: Row = {};
  for (let column = 0; column < names.length; column++) row[names[column]] = values[column];
  return row;
}

/**
 * The driver is slow to make row objects. It makes arrays in half the time, and calls a function with a row's values
 * in a third of that. So this makes the function that gives a statement the fastest way to its rows.
 */
function fastRows(connection: Sqlite.Database): (statement: Sqlite.Statement) => SqliteStatement {
  let taking = { names: [] as string[], rows: [] as Row[] };
  connection.function('take_row', { varargs: true, directOnly: true }, (...values) => {
    taking.rows.push(rowOf(taking.names, values));
  });

  function byFunction({ source }: Sqlite.Statement, names: string[]): SqliteStatement['all'] {
    const wrapped = connection.prepare(`select count(take_row("${names.join('", "')}")) from (${source})`);
    return (parameters) => {
      const rows: Row[] = [];
      taking = { names, rows };
      wrapped.get(parameters);
      taking = { names, rows: [] };
      return rows;
    };
  }

  return (statement) => {
    if (!statement.reader) return statement;
    const names = statement.columns().map(({ name }) => name);
    const byArrays: SqliteStatement['all'] = (parameters) =>
      statement
        .raw(true)
        .all(parameters)
        .map((values) => rowOf(names, values as unknown[]));
    return {
      reader: true,
      all: statement.source.endsWith(MANY_ROWS) ? byFunction(statement, names) : byArrays,
      run: (parameters) => statement.run(parameters),
      iterate: (parameters) => statement.raw(false).iterate(parameters),
    };
  };
}

/** SQLite plans a statement again each time that a bare parameter is bound as its limit. */
function withSteadyPlan(text: string): string {
  return text.replaceAll(' limit ?', ' limit +?');
}

/** Statements are kept, since kysely prepares each query anew, which costs more than running most of ours. */
export function queriesOn(connection: Sqlite.Database): Queries {
  const withFastRows = fastRows(connection);
  const statements = new Map<string, SqliteStatement>();
  function prepare(text: string): SqliteStatement {
    const statement = statements.get(text) ?? withFastRows(connection.prepare(withSteadyPlan(text)));
    // Lists of every length pass through, and must not push out the statements that are used all the time.
    statements.delete(text);
    statements.set(text, statement);
    if (statements.size > CACHED_STATEMENTS) statements.delete(String(statements.keys().next().value));
    return statement;
  }
  return new Kysely({ dialect: new SqliteDialect({ database: { prepare, close: () => connection.close() } }) });
}
