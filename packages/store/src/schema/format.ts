import { UserError } from '@tagrange/contract';
import { migrations } from '@tagrange/migrations';
import { type Kysely, sql } from 'kysely';
import type { Database, Queries } from '../engine/database';

export const FORMAT_VERSION = migrations.length;

/** "tagr", in SQLite's header. It also keys PostgreSQL's lock on migrating. */
const APPLICATION_ID = 0x74616772;

interface Marks {
  foreign: boolean;
  hasLedger: boolean;
  version: number;
}

async function sqliteMarks(queries: Queries): Promise<Marks> {
  const { rows } = await sql<{ id: number; version: number; objects: number }>`
    select application_id as id, user_version as version, (select count(*) from sqlite_master) as objects
    from pragma_application_id, pragma_user_version`.execute(queries);
  const [{ id, version, objects }] = rows;
  const ours = id === APPLICATION_ID;
  return { foreign: !ours && (id !== 0 || version !== 0 || objects > 0), hasLedger: ours, version };
}

async function postgresMarks(queries: Queries): Promise<Marks> {
  const { rows } = await sql`
    select 1 from pg_tables where schemaname = current_schema() and tablename = 'kysely_migration'`.execute(queries);
  return { foreign: false, hasLedger: rows.length > 0, version: 0 };
}

/** The migrations that the database still needs. Throws, having written nothing, if it is not ours or is newer. */
export async function checkFormat({ kind, label }: Database, queries: Queries): Promise<typeof migrations> {
  const marks = await (kind === 'sqlite' ? sqliteMarks(queries) : postgresMarks(queries));
  const ledger = sql<{ name: string }>`select name from kysely_migration`;
  const applied = marks.hasLedger ? (await ledger.execute(queries)).rows.map(({ name }) => name) : [];
  if (marks.foreign || (marks.hasLedger && !applied.includes(migrations[0].name))) {
    throw new UserError(
      `The database ${label} belongs to another program, and was left as it is. Name another with --db.`,
    );
  }
  if (marks.version > FORMAT_VERSION || applied.some((name) => !migrations.some((known) => known.name === name))) {
    throw new UserError(
      `The database ${label} was written by a newer tagrange (format ${Math.max(marks.version, applied.length)}; ` +
        `this release reads up to ${FORMAT_VERSION}), and was left as it is. Upgrade tagrange to use it.`,
    );
  }
  return migrations.filter(({ name }) => !applied.includes(name));
}

/**
 * Applies what is pending in one transaction, which checks again under the write lock. The ledger is laid out as
 * kysely's, but its Migrator is not used, since on SQLite that takes neither a transaction nor a lock.
 */
export function migrate(database: Database): Promise<void> {
  const { kind } = database;
  return database.write(async (queries) => {
    if (kind === 'postgres') await sql`select pg_advisory_xact_lock(${sql.lit(APPLICATION_ID)})`.execute(queries);
    const pending = await checkFormat(database, queries);
    await sql`create table if not exists kysely_migration (name text primary key, timestamp text not null)`.execute(
      queries,
    );
    for (const { name, up } of pending) {
      await up(queries as unknown as Kysely<unknown>, kind);
      await sql`insert into kysely_migration values (${name}, ${new Date().toISOString()})`.execute(queries);
    }
    if (kind !== 'sqlite') return;
    await sql`pragma application_id = ${sql.lit(APPLICATION_ID)}`.execute(queries);
    await sql`pragma user_version = ${sql.lit(FORMAT_VERSION)}`.execute(queries);
  });
}

export async function createdMs(queries: Queries): Promise<number> {
  const { rows } = await sql<{ first: string }>`select min(timestamp) as first from kysely_migration`.execute(queries);
  return Date.parse(rows[0].first);
}
