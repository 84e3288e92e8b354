import { sql } from 'kysely';
import type { Database, Queries } from '../engine/database';

/** Small texts that belong to the database, and move with it. */
export interface KeyValues {
  get(key: string): Promise<string | undefined>;
  set(key: string, value: string): Promise<void>;
  /** Returns the value that the key then has. */
  setIfAbsent(key: string, value: string): Promise<string>;
  delete(key: string): Promise<void>;
  list(prefix: string): Promise<{ key: string; value: string }[]>;
}

/** Keys under this prefix describe running processes, and so are left out of a copy. */
export const PROCESS_KEYS = 'running/';

export async function dropProcessKeys(queries: Queries): Promise<void> {
  await queries.deleteFrom('notes').where('key', 'like', `${PROCESS_KEYS}%`).execute();
}

async function getValue(queries: Queries, key: string): Promise<string | undefined> {
  return (await queries.selectFrom('notes').select('value').where('key', '=', key).executeTakeFirst())?.value;
}

export async function setValue(queries: Queries, key: string, value: string): Promise<void> {
  await queries
    .insertInto('notes')
    .values({ key, value })
    .onConflict((conflict) => conflict.column('key').doUpdateSet({ value }))
    .execute();
}

export function keyValuesIn({ read, write }: Database): KeyValues {
  return {
    get: (key) => getValue(read, key),
    set: (key, value) => write((queries) => setValue(queries, key, value)),
    async setIfAbsent(key, value): Promise<string> {
      const present = await getValue(read, key);
      if (present !== undefined) return present;
      const kept = await write((queries) =>
        queries
          .insertInto('notes')
          .values({ key, value })
          .onConflict((conflict) => conflict.column('key').doUpdateSet({ value: sql`notes.value` }))
          .returning('value')
          .executeTakeFirstOrThrow(),
      );
      return kept.value;
    },
    delete: async (key) =>
      void (await write((queries) => queries.deleteFrom('notes').where('key', '=', key).execute())),
    list: (prefix) =>
      read
        .selectFrom('notes')
        .selectAll()
        .where('key', '>=', prefix)
        .where('key', '<', `${prefix}\u{10FFFF}`)
        .orderBy('key')
        .execute(),
  };
}
