import type { Batch, Committed } from './batch';
import { committer } from './commit';
import type { Database } from './database';
import { type Notes, notesIn } from './notes';
import { openDatabase } from './open';

export interface Store extends Pick<Database, 'kind' | 'label' | 'tryLock' | 'close'> {
  /** The path or URL, for opening it again. It may hold a password: show `label` instead. */
  readonly location: string;
  /** One transaction. Waits for a locked database without blocking the thread, and throws after a while. */
  commit(batch: Batch): Promise<Committed>;
  readonly notes: Notes;
}

/** `await openStore('tagrange.db')` or `await openStore('postgres://…')`. Creates and migrates as needed. */
export async function openStore(location: string): Promise<Store> {
  const database = await openDatabase(location);
  const { kind, label, tryLock, close } = database;
  return { kind, label, location, tryLock, close, commit: committer(database), notes: notesIn(database) };
}
