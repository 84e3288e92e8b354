import { existsSync, realpathSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, UserError } from '@tagrange/contract';
import Sqlite from 'better-sqlite3';
import { sql } from 'kysely';
import { checkFormat, migrate } from '../../schema/format';
import { type Database, type DatabaseOptions, errorCode, type Lock, type Queries } from '../database';
import { explainSqlite } from './faults';
import { queriesOn } from './queries';

const LOCK_WAIT_MS = 15_000;
const CHECKPOINT_PAGES = 30_000;

function checkPath(path: string): void {
  if (path.trim() === '' || path === ':memory:') {
    throw new UserError('The database must be a file or a postgres:// URL, since several connections share it.');
  }
  if (!existsSync(dirname(path))) throw new UserError(`The folder of the database ${path} does not exist. Create it.`);
  const file = statSync(path, { throwIfNoEntry: false });
  if (file?.isDirectory()) throw new UserError(`The database ${path} is a folder. Name a file, such as tagrange.db.`);
  // SQLite takes a file of one byte for an empty one, and would overwrite it.
  if (file?.size === 1) throw explainSqlite({ code: 'SQLITE_NOTADB' }, path);
}

/** SQLite's own wait would block the thread, and with it the broker and HTTP. */
async function whenUnlocked(attempt: () => unknown, deadlineMs: number, closing?: AbortSignal): Promise<void> {
  for (let tries = 1; ; tries++) {
    try {
      attempt();
      return;
    } catch (error) {
      if (!errorCode(error).startsWith('SQLITE_BUSY') || performance.now() > deadlineMs || closing?.aborted)
        throw error;
      await sleep(Math.min(20, Math.ceil(tries / 20)));
    }
  }
}

function transactions(
  connection: Sqlite.Database,
  queries: Queries,
  begin: string,
  closing: AbortSignal,
  sync = false,
): Database['write'] {
  return (work) => {
    const deadlineMs = performance.now() + LOCK_WAIT_MS;
    return queries.connection().execute(async (held) => {
      try {
        if (sync) connection.pragma('synchronous = full');
        await whenUnlocked(() => connection.exec(begin), deadlineMs, closing);
        const result = await work(held);
        await sql`commit`.execute(held);
        return result;
      } catch (error) {
        // Some faults, such as a full disk, have rolled back already.
        if (connection.inTransaction) connection.exec('rollback');
        throw explainSqlite(error, connection.name);
      } finally {
        if (sync) connection.pragma('synchronous = normal');
      }
    });
  };
}

/** A write lock on an empty file beside the database, which the system drops when the process dies. */
function tryLock(path: string, name: string): Lock | null {
  const file = `${realpathSync(path)}-${encodeURIComponent(name)}.lock`;
  let connection: Sqlite.Database | undefined;
  try {
    const held = new Sqlite(file, { timeout: 0 });
    connection = held;
    held.exec('pragma journal_mode = memory; begin immediate');
    return { isHeld: () => held.open, release: async () => void held.close() };
  } catch (error) {
    connection?.close();
    if (errorCode(error).startsWith('SQLITE_BUSY')) return null;
    throw new UserError(`The lock file ${file} cannot be used (${messageOf(error)}). Check who owns it.`);
  }
}

function tune(writer: Sqlite.Database): void {
  writer.pragma('busy_timeout = 0');
  writer.pragma('synchronous = normal');
  // On macOS, a plain sync stops at the drive's cache.
  writer.pragma('fullfsync = on');
  writer.pragma('temp_store = memory');
  writer.pragma('cache_size = -32000');
  // Each commit rewrites the last page of every live link. Rare checkpoints copy such a page once, not each time.
  writer.pragma(`wal_autocheckpoint = ${CHECKPOINT_PAGES}`);
  writer.pragma(`journal_size_limit = ${160 * 2 ** 20}`);
}

function assemble(
  path: string,
  writer: Sqlite.Database,
  reader: Sqlite.Database,
  { syncCommits = true }: DatabaseOptions,
): Database {
  const [writes, read] = [queriesOn(writer), queriesOn(reader)];
  const closing = new AbortController();
  const write = transactions(writer, writes, 'begin immediate', closing.signal);
  let hasLent = false;
  return {
    kind: 'sqlite',
    label: path,
    read,
    write,
    writeDurably: transactions(writer, writes, 'begin immediate', closing.signal, syncCommits),
    lendTurn: (work) =>
      writes.connection().execute(() => {
        // A checkpoint takes long, so it is left to the borrower, unless that has stopped writing.
        if (!hasLent) writer.exec(`pragma wal_autocheckpoint = ${2 * CHECKPOINT_PAGES}; pragma cache_size = -4000`);
        hasLent = true;
        return work();
      }),
    snapshot: transactions(reader, read, 'begin', closing.signal),
    tryLock: async (name) => tryLock(path, name),
    async close(): Promise<void> {
      closing.abort();
      // Taking the connection waits for a transaction that is under way.
      if (writer.open) await writes.connection().execute(async () => undefined);
      reader.close();
      writer.close();
    },
  };
}

export async function openSqlite(path: string, options: DatabaseOptions): Promise<Database> {
  checkPath(path);
  const connections: Sqlite.Database[] = [];
  try {
    connections.push(new Sqlite(path));
    connections.push(new Sqlite(path));
    const [writer, reader] = connections;
    const database = assemble(path, writer, reader, options);
    // Nothing is written, not even the journal mode, until the file is known to be ours.
    const pending = await database.snapshot((queries) => checkFormat(database, queries));
    await whenUnlocked(() => writer.pragma('journal_mode = wal'), performance.now() + LOCK_WAIT_MS);
    tune(writer);
    reader.pragma('cache_size = -4000');
    if (pending.length > 0) await migrate(database);
    return database;
  } catch (error) {
    for (const connection of connections) connection.close();
    throw explainSqlite(error, path);
  }
}
