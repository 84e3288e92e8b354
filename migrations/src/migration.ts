import type { Kysely } from 'kysely';

export type DatabaseKind = 'sqlite' | 'postgres';

/** A step that runs inside the caller's transaction. Once released, it is never changed. */
export interface Migration {
  name: string;
  up(db: Kysely<unknown>, kind: DatabaseKind): Promise<void>;
}
