import { closeSync, existsSync, fsyncSync, openSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { messageOf, type Progress, UsageError, UserError } from '@tagrange/contract';
import { sql } from 'kysely';
import type { Database } from '../engine/database';
import { isPostgresUrl, openDatabase } from '../engine/open-database';
import { dropProcessKeys } from '../key-values/key-values';
import { totals } from '../status/totals';
import { copySite } from './copy';

export interface Transferred {
  /** Without any password. */
  from: string;
  to: string;
  reads: number;
  calibrations: number;
}

async function using<Result>(location: string, work: (database: Database) => Promise<Result>): Promise<Result> {
  const database = await openDatabase(location);
  try {
    return await work(database);
  } finally {
    await database.close();
  }
}

/** Opening would create it, and a copy of nothing would pass for a success. */
function usingSource<Result>(location: string, work: (database: Database) => Promise<Result>): Promise<Result> {
  if (location.includes('://') || existsSync(location)) return using(location, work);
  throw new UserError(`The database ${location} does not exist. Name yours with --db.`);
}

async function finish(source: Database, copy: Database): Promise<Transferred> {
  await copy.write(dropProcessKeys);
  const { reads } = await totals(copy, 0);
  const calibrations = await copy.read.selectFrom('calibrations').select('id').execute();
  return { from: source.label, to: copy.label, reads, calibrations: calibrations.length };
}

function checkBackupPath(path: string): void {
  if (path.includes('://'))
    throw new UsageError('A backup is a file. To copy a site to PostgreSQL, use "tagrange move".');
  if (existsSync(path)) throw new UserError(`${path} exists already. Name a new file, so that nothing is overwritten.`);
  // SQLite would replay the log of a deleted database into the new one.
  if (existsSync(`${path}-wal`)) throw new UserError(`${path}-wal is left from another database. Name another file.`);
  if (!statSync(dirname(path), { throwIfNoEntry: false })?.isDirectory()) {
    throw new UserError(`The folder of ${path} does not exist. Create it.`);
  }
}

/** Writes one moment of a site, of either kind, to a new SQLite file. The file appears only when it is whole. */
export async function backUp(location: string, path: string, onProgress?: Progress): Promise<Transferred> {
  checkBackupPath(path);
  const partial = `${path}.${process.pid}.partial`;
  try {
    const transferred = await usingSource(location, async (source) => {
      // SQLite's backup API starts over at each write by another process, and so never ends on a busy site.
      if (source.kind === 'sqlite') await sql`vacuum into ${partial}`.execute(source.read);
      return using(partial, async (copy) => {
        if (source.kind === 'postgres') await copySite(source, copy, onProgress);
        return finish(source, copy);
      });
    });
    const file = openSync(partial, 'r+');
    fsyncSync(file);
    closeSync(file);
    renameSync(partial, path);
    return { ...transferred, to: path };
  } catch (error) {
    for (const suffix of ['', '-wal', '-shm', '-journal']) rmSync(partial + suffix, { force: true });
    if (error instanceof UserError) throw error;
    throw new UserError(
      `The backup ${path} could not be written (${messageOf(error)}). Check its disk and its folder.`,
    );
  }
}

/** Copies a site into an empty PostgreSQL database. `leftBehind` counts the reads that the source took meanwhile. */
export function moveToPostgres(
  location: string,
  url: string,
  onProgress?: Progress,
): Promise<Transferred & { leftBehind: number }> {
  if (!isPostgresUrl(url)) throw new UsageError('Give the new database as a URL, like postgres://user@host/name.');
  if (isPostgresUrl(location))
    throw new UsageError('This site is in PostgreSQL already. Name its SQLite file with --db.');
  return usingSource(location, (source) =>
    using(url, async (target) => {
      await copySite(source, target, onProgress);
      const moved = await finish(source, target);
      return { ...moved, leftBehind: Math.max(0, (await totals(source, 0)).reads - moved.reads) };
    }),
  );
}
