import { createHash } from 'node:crypto';
import type { Database } from '../engine/database';
import type { LayoutTables } from './tables';

type Part = LayoutTables['layout']['part'];

export interface StoredPart {
  version: string;
  content: Buffer;
}

/** What was set up in the browser. */
export interface StoredLayout {
  /** Cheap enough to poll. */
  versions(): Promise<{ [Name in Part]?: string }>;
  get(part: Part): Promise<StoredPart | undefined>;
  set(part: Part, content: Buffer): Promise<void>;
  /** Sets the part only if it still has the version `before`, or is still absent. False if another writer came first. */
  replace(part: Part, content: Buffer, before: string | undefined): Promise<boolean>;
  remove(part: Part): Promise<void>;
}

function stored(content: Buffer): StoredPart {
  return { version: createHash('sha256').update(content).digest('base64url').slice(0, 22), content };
}

export function layoutIn({ read, write }: Database): StoredLayout {
  async function put(part: Part, content: Buffer, onlyOver?: string): Promise<boolean> {
    const values = stored(content);
    const row = await write((queries) =>
      queries
        .insertInto('layout')
        .values({ part, ...values })
        .onConflict((conflict) => {
          const update = conflict.column('part').doUpdateSet(values);
          return onlyOver === undefined ? update : update.where('layout.version', '=', onlyOver);
        })
        .returning('part')
        .executeTakeFirst(),
    );
    return row !== undefined;
  }

  return {
    async versions(): Promise<{ [Name in Part]?: string }> {
      const rows = await read.selectFrom('layout').select(['part', 'version']).execute();
      return Object.fromEntries(rows.map(({ part, version }) => [part, version]));
    },
    get: (part) => read.selectFrom('layout').select(['version', 'content']).where('part', '=', part).executeTakeFirst(),
    set: async (part, content) => void (await put(part, content)),
    replace: (part, content, before = '') => put(part, content, before),
    remove: async (part) =>
      void (await write((queries) => queries.deleteFrom('layout').where('part', '=', part).execute())),
  };
}
