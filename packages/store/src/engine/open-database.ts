import { UserError } from '@tagrange/contract';
import type { Database, DatabaseOptions } from './database';

export function isPostgresUrl(location: string): boolean {
  return /^postgres(ql)?:\/\//i.test(location);
}

/** Loads only the driver that is needed. */
export async function openDatabase(location: string, options: DatabaseOptions = {}): Promise<Database> {
  if (isPostgresUrl(location)) return (await import('./postgres/open-postgres')).openPostgres(location, options);
  const scheme = /^([a-z][\w+.-]+):\/\//i.exec(location)?.[1];
  if (scheme)
    throw new UserError(
      `${scheme}:// is not a kind of database that tagrange uses. Give a file's path or a postgres:// URL.`,
    );
  return (await import('./sqlite/open-sqlite')).openSqlite(location, options);
}
