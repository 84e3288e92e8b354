import { join } from 'node:path';
import { afterAll, beforeAll, describe } from 'vitest';
import { scratch } from './command';
import { lacksPostgres, type Postgres, startPostgres } from './postgres';

/** Declares the same tests for SQLite and for PostgreSQL. `newDatabase` gives the location of an empty one. */
export function onEachDatabase(
  declare: (newDatabase: () => Promise<string>, kind: 'sqlite' | 'postgres') => void,
): void {
  describe('on SQLite', () => declare(async () => join(scratch(), 'site.db'), 'sqlite'));
  describe.skipIf(lacksPostgres())('on PostgreSQL', () => {
    let postgres: Postgres;
    beforeAll(async () => {
      postgres = await startPostgres();
    });
    afterAll(() => postgres.stop());
    declare(() => postgres.createDatabase(), 'postgres');
  });
}
