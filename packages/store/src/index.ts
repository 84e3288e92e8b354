import type { Batch, Committed } from './batch';

export type { Batch, Committed, Reject } from './batch';

export interface Store {
  readonly kind: 'sqlite' | 'postgres';
  /** One transaction. Waits for a locked database without blocking the thread, and throws after a while. */
  commit(batch: Batch): Promise<Committed>;
  /** Small texts that belong to the database, and move with it. */
  readonly notes: {
    get(key: string): Promise<string | undefined>;
    set(key: string, value: string): Promise<void>;
    /** Returns the value that the key then has. */
    setIfAbsent(key: string, value: string): Promise<string>;
    delete(key: string): Promise<void>;
    list(prefix: string): Promise<{ key: string; value: string }[]>;
  };
  /** A lock among all processes on this database. It ends with its process, however that ends. Null if taken. */
  tryLock(name: string): Promise<{ isHeld(): boolean; release(): Promise<void> } | null>;
  close(): Promise<void>;
}
