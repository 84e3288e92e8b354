import { expect, test } from 'vitest';
import { onEachDatabase } from '../../../test/support/databases';
import { openTestSite, scanAt, type TestSite } from './fixture';

const DAY_MS = 86_400_000;
const readAt = (antenna: number, reader = 'sim') => [{ ...scanAt(0, { distanceM: 2 })[0], antenna, reader }];

async function states({ health }: TestSite) {
  return (await health.readers()).map(
    ({ state, antennas }) => `${state}: ${antennas.map(({ state }) => state).join(' ')}`,
  );
}

function report(site: TestSite, fault: string | null, unplugged: number[] = []) {
  const reportedMs = site.now();
  return site.store.health.reportReaders([
    { reader: 'sim', reportedMs, aliveMs: fault ? null : reportedMs, fault, unplugged },
  ]);
}

onEachDatabase((newDatabase) => {
  test('silence takes an antenna, then its reader, and in the end both count as removed', async () => {
    const site = await openTestSite(await newDatabase());
    await site.load(readAt(1));
    expect((await site.health.status()).readers).toMatchObject([{ state: 'idle', reads: 1, antennas: [] }]);
    await site.hear([...readAt(1), ...readAt(2)]);
    expect(await states(site)).toEqual(['up: up up']);
    site.clock.ms += 61_000;
    await site.hear(readAt(1));
    expect(await states(site)).toEqual(['up: up silent']);
    site.clock.ms += 61_000;
    await site.load(readAt(2));
    expect(await states(site)).toEqual(['down: silent silent']);
    await report(site, null);
    expect(await states(site)).toEqual(['up: silent silent']);
    site.clock.ms += 8 * DAY_MS;
    expect(await states(site)).toEqual(['idle: idle idle']);
  });

  test('an LLRP reader is as its connection says, until no process says anything', async () => {
    const site = await openTestSite(
      await newDatabase(),
      'readers: [{ name: sim, llrp: dock.example, antennas: [{ port: 2 }] }]',
    );
    const reason = async () => (await site.health.readers())[0].reason;
    expect(await states(site)).toEqual(['idle: idle']);
    await report(site, 'It is busy.');
    expect([await states(site), await reason()]).toEqual([['down: silent'], 'It is busy.']);
    site.clock.ms += 1000;
    await report(site, null, [2, 3]);
    expect(await states(site)).toEqual(['up: unplugged']);
    site.clock.ms += 61_000;
    expect(await reason()).toMatch(/^No tagrange process is connected/);
  });

  test('a name that is nearly a listed one is a problem until the listed one is heard', async () => {
    const site = await openTestSite(await newDatabase(), 'readers: [{ name: Dock A }]');
    await site.hear([...readAt(1, 'dock-a'), ...readAt(1, 'dock-b')]);
    expect((await site.health.status()).problems).toMatchObject([{ kind: 'misnamed-reader', reader: 'dock-a' }]);
    site.clock.ms += 1000;
    await site.hear(readAt(1, 'Dock A'));
    expect((await site.health.status()).problems).toEqual([]);
  });

  test('a flood of one kind of problem is bounded, pushes out no other, and runs out', async () => {
    const { store, clock } = await openTestSite(await newDatabase());
    await store.health.reportProblem({ kind: 'other', subject: '', message: 'Mend it.', forMs: DAY_MS }, clock.ms);
    for (let i = 0; i < 60; i++) {
      await store.health.reportProblem(
        { kind: 'flood', subject: `\0${i}`, message: `\0${i}`, forMs: 1000 },
        clock.ms + i,
      );
    }
    expect(await store.health.problems(clock.ms + 60)).toHaveLength(51);
    expect(await store.health.problems(clock.ms + 2000)).toMatchObject([{ kind: 'other' }]);
  });
});
