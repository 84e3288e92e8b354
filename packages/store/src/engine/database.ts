import type { DatabaseKind } from '@tagrange/migrations';
import type { Kysely } from 'kysely';
import type { Tables } from '../schema/tables';

export type Queries = Kysely<Tables>;

/** A comment to end a select with, if it has a limit and returns hundreds of rows. SQLite then fetches them faster. */
export const MANY_ROWS = '/* many rows */';

export interface Lock {
  /** False once the connection that held it has broken. */
  isHeld(): boolean;
  release(): Promise<void>;
}

export interface DatabaseOptions {
  /** False lets a power cut undo the last reads that were committed, for more speed on a slow disk. */
  syncCommits?: boolean;
}

/** What differs between SQLite and PostgreSQL. Every query is written once, against this. */
export interface Database {
  readonly kind: DatabaseKind;
  /** For messages: it holds no password. */
  readonly label: string;
  /** Sees what is committed, and never waits for a writer. */
  readonly read: Queries;
  /** One transaction. `work` may be run again after a deadlock, and must not start another. */
  write<Result>(work: (queries: Queries) => Promise<Result>): Promise<Result>;
  /** As `write`, and on disk before it resolves, with every write before it. Unless the options trade that away. */
  writeDurably<Result>(work: (queries: Queries) => Promise<Result>): Promise<Result>;
  /** Reads that all see the same moment. */
  snapshot<Result>(work: (queries: Queries) => Promise<Result>): Promise<Result>;
  /** A lock among all processes on this database. It ends with its process, however that ends. Null if taken. */
  tryLock(name: string): Promise<Lock | null>;
  /** SQLite only: holds this process's turn to write while `work` writes through a connection of its own. */
  lendTurn?<Result>(work: () => Promise<Result>): Promise<Result>;
  close(): Promise<void>;
}

export function errorCode(error: unknown): string {
  return String((error as { code?: unknown } | null)?.code ?? '');
}
