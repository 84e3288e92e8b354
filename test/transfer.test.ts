import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Refit, Status } from '@tagrange/contract';
import { toPlainJson } from '@tagrange/readers';
import { simulateSite } from '@tagrange/simulator';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { killChildren } from './support/children';
import { endClients, mqttClient, publishReads } from './support/clients';
import { scratch, tagrange, tagrangeJson } from './support/command';
import { lacksPostgres, type Postgres, startPostgres } from './support/postgres';
import { serve } from './support/serve';

const room = simulateSite({ seed: 5 });

afterEach(async () => {
  await endClients();
  await killChildren();
});

describe('backup', () => {
  it('copies one whole moment of a site that is taking reads', async () => {
    const { cwd, brokerUrl, status } = await serve();
    const reader = await mqttClient(brokerUrl);
    let [sweeps, feeding] = [0, true];
    const sweep = () =>
      publishReads(reader, room.scan({ distanceM: 2, startUs: 1.7e15 + 1e8 * sweeps++, durationS: 1 }), 5);
    await sweep();
    const before = (await status()).reads;
    const feed = (async () => {
      while (feeding) await sweep();
    })();
    const { reads } = await tagrangeJson<{ reads: number }>(['backup', 'copy.db'], { cwd });
    feeding = false;
    await feed;

    expect(readdirSync(cwd).filter((name) => name.startsWith('copy'))).toEqual(['copy.db']);
    expect(reads).toBeGreaterThanOrEqual(before);
    expect(await tagrangeJson(['export', '--db', 'copy.db'], { cwd })).toHaveLength(reads);
    expect(await tagrangeJson(['status', '--db', 'copy.db'], { cwd })).toMatchObject({ reads, schedulers: 0 });
  });

  it('overwrites nothing, and does not pass off a missing database as backed up', async () => {
    const cwd = scratch();
    writeFileSync(join(cwd, 'kept.db'), 'precious');
    expect(await tagrange(['backup', 'kept.db'], { cwd })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('exists already'),
    });
    expect(await tagrange(['backup', 'new.db'], { cwd })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('does not exist'),
    });
    expect(readdirSync(cwd)).toEqual(['kept.db']);
  });
});

describe.skipIf(lacksPostgres())('move', () => {
  let postgres: Postgres;
  beforeAll(async () => {
    postgres = await startPostgres();
  });
  afterAll(() => postgres.stop());

  it('takes a site to PostgreSQL, and a backup brings it back, with the same answers', async () => {
    const cwd = scratch();
    const run = <T>(...args: string[]) => tagrangeJson<T>(args, { cwd });
    writeFileSync(join(cwd, 'walk.jsonl'), room.scan({ distanceM: 2 }).map(toPlainJson).join('\n'));
    writeFileSync(
      join(cwd, 'log.jsonl'),
      room.scan({ epc: 'B2', distanceM: 3, durationS: 200 }).map(toPlainJson).join('\n'),
    );
    await run('import', 'walk.jsonl', '--distance', '2');
    await run('import', 'log.jsonl');
    await run('refit');
    const url = await postgres.createDatabase();
    expect(await run('move', url)).toMatchObject({ calibrations: 1 });
    await run('backup', 'back.db', '--db', url);

    for (const command of ['history', 'distance', 'calibrations', 'export']) {
      const [original, ...copies] = await Promise.all(
        ['tagrange.db', url, 'back.db'].map((db) => run(command, '--db', db)),
      );
      expect(original).not.toHaveLength(0);
      expect(copies).toEqual([original, original]);
    }
    expect(await run<Refit>('refit', '--db', url)).toMatchObject({ id: 2, antennas: [{ calibrationId: 2 }] });
    expect(await tagrange(['move', url], { cwd })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('holds a site already'),
    });
    expect((await run<Status>('status', '--db', url)).lastRefit?.id).toBe(2);
  });
});
