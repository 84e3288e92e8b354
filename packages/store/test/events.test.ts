import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, it } from 'vitest';
import { scratch } from '../../../test/support/command';
import { root } from '../../../test/support/needs';
import { openStore } from '../src';

it("keeps format 1's events, in order, and those that wait for the broker", async () => {
  const path = join(scratch(), 'site.db');
  copyFileSync(join(root, 'test/fixtures/format-1.db'), path);
  new Sqlite(path)
    .exec(`insert into zone_events (epc, from_zone, to_zone, at_ms, unpublished)
      values ('A1', null, 'Dock', 1, 0), ('A1', 'Dock', 'Hall', 2, 0), ('A1', 'Hall', null, 3, 1)`)
    .close();
  const store = await openStore(path);
  expect(await store.events.after(0, 10)).toMatchObject([
    { event: 'arrived', from: null, to: 'Dock', atMs: 1 },
    { event: 'moved', from: 'Dock', to: 'Hall', atMs: 2 },
    { event: 'departed', from: 'Hall', to: null, reason: null, atMs: 3 },
  ]);
  expect(await store.events.unpublished(10)).toMatchObject([{ event: 'departed' }]);
  await store.close();
});
