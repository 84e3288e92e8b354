import { messageOf, UserError } from '@tagrange/contract';
import { Kysely, PostgresDialect, sql } from 'kysely';
import pg from 'pg';
import { checkFormat, migrate } from '../../schema/format';
import { type Database, type DatabaseOptions, errorCode, type Lock, type Queries } from '../database';

const DEADLOCK = '40P01';
const DEADLOCK_RETRIES = 5;

/** The URL without its password, which may also be among the parameters. */
function labelOf(url: string): string {
  const { protocol, username, host, pathname } = new URL(url);
  return `${protocol}//${username && `${username}@`}${host}${pathname}`;
}

function configOf(url: string): pg.ClientConfig {
  return {
    connectionString: url,
    application_name: 'tagrange',
    connectionTimeoutMillis: 10_000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    // A machine that vanishes in mid-transaction must not hold its rows for hours.
    idle_in_transaction_session_timeout: 120_000,
    // Every bigint here is a count or a time, and so fits a double.
    types: {
      getTypeParser: (id, format) => (id === pg.types.builtins.INT8 ? Number : pg.types.getTypeParser(id, format)),
    },
  };
}

/** A broken connection fails its own query, and the pool replaces it. Unheard, the event would end the process. */
function ignore(): void {}

async function tryLock(url: string, name: string): Promise<Lock | null> {
  const client = new pg.Client(configOf(url));
  let held = true;
  const lose = (): void => {
    held = false;
  };
  const release = (): Promise<void> => client.end();
  client.on('error', lose).on('end', lose);
  try {
    await client.connect();
    // The server frees the lock of a machine that has vanished once these probes go unanswered.
    await client.query('set tcp_keepalives_idle = 5; set tcp_keepalives_interval = 2; set tcp_keepalives_count = 3');
    const { rows } = await client.query(
      "select pg_try_advisory_lock(hashtextextended(current_schema() || '/tagrange/' || $1, 0)) as taken",
      [name],
    );
    if (rows[0].taken) return { isHeld: () => held, release };
  } catch (error) {
    await release();
    throw error;
  }
  await release();
  return null;
}

function assemble(url: string, { syncCommits = true }: DatabaseOptions): Database {
  const pool = new pg.Pool({ ...configOf(url), max: 6 });
  pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));
  const read: Queries = new Kysely({ dialect: new PostgresDialect({ pool }) });
  async function write<Result>(work: (queries: Queries) => Promise<Result>): Promise<Result> {
    for (let retries = 0; ; retries++) {
      try {
        return await read.transaction().execute(work);
      } catch (error) {
        if (errorCode(error) !== DEADLOCK || retries === DEADLOCK_RETRIES) throw error;
      }
    }
  }
  return {
    kind: 'postgres',
    label: labelOf(url),
    read,
    write,
    writeDurably: (work) =>
      write(async (queries) => {
        if (!syncCommits) await sql`set local synchronous_commit = off`.execute(queries);
        return work(queries);
      }),
    snapshot: (work) => read.transaction().setIsolationLevel('repeatable read').execute(work),
    tryLock: (name) => tryLock(url, name),
    close: () => read.destroy(),
  };
}

function adviceFor(code: string): string {
  if (code === '3D000') return 'Create it first, with createdb.';
  if (code.startsWith('28')) return 'Check the user and the password.';
  if (code === '42501') return 'This user must be allowed to create tables in it.';
  if (code === '42P07') return 'It holds tables of another program, and was left as it is. Use an empty database.';
  return 'Check the URL, and that the server is running.';
}

export async function openPostgres(url: string, options: DatabaseOptions): Promise<Database> {
  if (!URL.canParse(url)) {
    throw new UserError('The database URL is malformed. Write it like postgres://user:password@host:5432/name.');
  }
  const database = assemble(url, options);
  try {
    const pending = await database.snapshot((queries) => checkFormat(database, queries));
    if (pending.length > 0) await migrate(database);
    return database;
  } catch (error) {
    await database.close();
    if (error instanceof UserError) throw error;
    const cause = messageOf(error) || errorCode(error);
    throw new UserError(`The database ${database.label} cannot be opened (${cause}). ${adviceFor(errorCode(error))}`);
  }
}
