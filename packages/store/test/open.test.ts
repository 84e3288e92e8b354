import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { UserError } from '@tagrange/contract';
import Sqlite from 'better-sqlite3';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { migrations } from '../../../migrations/src';
import { scratch, tagrange } from '../../../test/support/command';
import { onEachDatabase } from '../../../test/support/databases';
import { csvFile } from '../../../test/support/feed';
import { queryPostgres } from '../../../test/support/postgres';
import { openStore } from '../src';
import { TABLE_KEYS } from '../src/schema/tables';
import { NOW_MS, read } from './reads';

async function query(location: string, text: string): Promise<Record<string, unknown>[]> {
  if (location.includes('://')) return queryPostgres(location, text);
  const connection = new Sqlite(location);
  const statement = connection.prepare<[], Record<string, unknown>>(text);
  const rows = statement.reader ? statement.all() : [{ ...statement.run() }];
  connection.close();
  return rows;
}

afterEach(() => vi.restoreAllMocks());

onEachDatabase((newDatabase, kind) => {
  const tablesIn = async (location: string) => {
    const text =
      kind === 'sqlite'
        ? "select name from sqlite_master where type = 'table' and name not like 'sqlite%'"
        : "select tablename as name from pg_tables where schemaname = 'public'";
    return (await query(location, text)).map(({ name }) => name).sort();
  };

  it('migrates once when several processes start together, to the tables that a copy takes', async () => {
    const location = await newDatabase();
    const file = csvFile([read()]);
    const outcomes = await Promise.all([1, 2, 3, 4].map(() => tagrange(['import', file, '--db', location])));
    expect(outcomes.map(({ code, stderr }) => [code, stderr])).toEqual(Array(4).fill([0, '']));
    expect(await query(location, 'select name from kysely_migration')).toHaveLength(migrations.length);
    expect(await tablesIn(location)).toEqual([...Object.keys(TABLE_KEYS), 'kysely_migration'].sort());
  });

  it('leaves nothing of a migration that fails at its end', async () => {
    const location = await newDatabase();
    const { up } = migrations[0];
    vi.spyOn(migrations[0], 'up').mockImplementationOnce(async (...parts) => {
      await up(...parts);
      throw new Error('power cut');
    });
    await expect(openStore(location)).rejects.toThrow('power cut');
    expect(await tablesIn(location)).toEqual([]);
    await (await openStore(location)).close();
  });

  it('refuses a newer database', async () => {
    const location = await newDatabase();
    await (await openStore(location)).close();
    await query(location, "insert into kysely_migration values ('999-future', '2099')");
    const before = kind === 'sqlite' && readFileSync(location);
    await expect(openStore(location)).rejects.toThrow(/newer tagrange/);
    expect(kind === 'sqlite' && readFileSync(location)).toEqual(before);
  });

  it("refuses another program's database", async () => {
    const location = await newDatabase();
    await query(location, 'create table reads (book text)');
    const before = kind === 'sqlite' && readFileSync(location);
    await expect(openStore(location)).rejects.toThrow(/another program/);
    expect(await tablesIn(location)).toEqual(['reads']);
    expect(kind === 'sqlite' && readFileSync(location)).toEqual(before);
  });

  if (kind === 'postgres') {
    it('keeps the password out of its errors', async () => {
      const url = `${(await newDatabase()).replace('@', ':hunter2@')}x?password=hunter2`;
      const { message } = await openStore(url).catch((error) => error);
      expect(message).toContain('createdb');
      expect(message).not.toContain('hunter2');
    });
  }
});

describe('a SQLite file', () => {
  it.each(['x', 'epc,time\n'.repeat(500)])('that is no database is left as it is', async (text) => {
    const path = join(scratch(), 'reads.csv');
    writeFileSync(path, text);
    await expect(openStore(path)).rejects.toThrow(/not a tagrange database/);
    expect(readFileSync(path, 'utf8')).toBe(text);
    expect(readdirSync(dirname(path))).toEqual(['reads.csv']);
  });

  it('needs a place that can hold it', async () => {
    for (const location of [scratch(), join(scratch(), 'no/site.db'), ':memory:', '', 'mysql://localhost/site']) {
      await expect(openStore(location)).rejects.toThrow(UserError);
    }
  });

  it('that is locked can be opened and read, and a commit waits for it without blocking', async () => {
    const path = join(scratch(), 'site.db');
    await (await openStore(path)).close();
    const other = new Sqlite(path).exec('begin exclusive');
    const store = await openStore(path);
    const committing = store.commit({ reads: [read()], arrivalMs: NOW_MS });
    await new Promise(setImmediate);
    expect((await store.totals(NOW_MS)).reads).toBe(0);
    other.close();
    expect(await committing).toMatchObject({ stored: 1 });
    await store.close();
  });
});
