import { NotFoundError, storedCalibrationSchema } from '@tagrange/contract';
import { expect, it, vi } from 'vitest';
import { onEachDatabase } from '../../../test/support/databases';
import { ANTENNA, newest, openTestSite, START_MS, scanAt, type TestSite, WALKED_TAG, walk } from './fixture';

async function nightly(site: TestSite, slotMs: number) {
  await site.store.refits.order({ trigger: 'schedule', slotMs }, site.now());
  return site.scheduling.runOrderedRefits();
}

onEachDatabase((newDatabase) => {
  it("records a live tag by arrival, whatever the reader's clock says", async () => {
    const site = await openTestSite(await newDatabase());
    const reads = scanAt(-8e8, { distanceM: 2, durationS: 25 });
    await site.hear(reads.slice(0, 100));
    site.clock.ms += 1000;
    const recording = { epc: 'A1', sinceMs: site.now() };
    await expect(site.finishRecording(recording, 2)).rejects.toThrow(/was not heard/);
    await site.hear(reads.slice(100, 200));
    expect(await site.coverage(recording)).toMatchObject([{ reads: 100, enough: false, problem: null }]);
    await site.status({ fresh: true });
    await site.hear(reads.slice(200));
    const [coverage] = await site.coverage(recording);
    expect([coverage.enough, coverage.channels.length]).toEqual([true, 50]);
    expect(await site.points()).toEqual([]);

    await site.hear([{ ...reads[0], antenna: 2 }]);
    await expect(site.finishRecording(recording, 2)).rejects.toThrow(/Several antennas/);
    await expect(site.finishRecording({ ...recording, antenna: 2 }, 2)).rejects.toThrow(/one channel/);
    const points = await site.finishRecording({ ...recording, ...ANTENNA }, 2);
    expect(points).toMatchObject([{ distanceM: 2, reads: reads.length - 100 }]);
    expect(await site.points()).toEqual(points);
  });

  it('corrects and removes points, and loses no read', async () => {
    const site = await openTestSite(await newDatabase());
    await site.load(walk());
    const [first, second] = await site.points();
    await site.correctPoint(first.id, 5);
    await site.removePoint(second.id);
    expect((await site.points()).map(({ distanceM }) => distanceM)).toEqual([4, 5]);
    expect((await site.history()).items).toMatchObject([{ start: second.start, reads: second.reads }]);
    expect((await site.status()).reads).toBe(walk().length);
    await expect(site.removePoint(second.id)).rejects.toThrow(NotFoundError);
    await expect(site.correctPoint(first.id, Number.NaN)).rejects.toThrow(/must be from 0/);
  });

  it('rolls back past nightly repeats, and the next night does not undo that', async () => {
    const site = await openTestSite(await newDatabase());
    await site.load(walk([1, 4]));
    await site.refit({ trigger: 'command' });
    await expect(site.rollBack(ANTENNA)).rejects.toThrow(/no earlier/);
    await site.load(walk([1, 4, 2.5]));
    await site.refit({ trigger: 'http' });
    expect(await nightly(site, 1)).toMatchObject([{ antennas: [{ outcome: 'promoted', calibrationId: 3 }] }]);
    expect(await nightly(site, 1)).toEqual([]);
    expect((await newest(site, WALKED_TAG)).calibrationId).toBe(3);

    expect(storedCalibrationSchema.parse(await site.rollBack(ANTENNA)).id).toBe(1);
    expect(await nightly(site, 2)).toMatchObject([
      { antennas: [{ outcome: 'not-promoted', reason: expect.stringContaining('rolled back') }] },
    ]);
    expect((await newest(site, WALKED_TAG)).calibrationId).toBe(1);

    await site.store.prune({ readsBeforeMs: START_MS + 1, rejectsBeforeMs: 0 }, site.now());
    expect((await site.calibrations()).map(({ id, inForce }) => [id, inForce])).toEqual([
      [4, false],
      [2, false],
      [1, true],
    ]);
  });

  it('keeps the calibration in force when a refit fails, and goes on to other antennas', async () => {
    const site = await openTestSite(await newDatabase());
    await site.load(walk([2]));
    await site.refit({ trigger: 'command' });
    await site.removePoint((await site.points())[0].id);
    await site.load(walk([3]).map((read) => ({ ...read, epc: 'B2', phaseRad: null })));
    await site.load(walk([3]).map((read) => ({ ...read, antenna: 2 })));
    const refit = await site.refit({ trigger: 'command' });
    expect(refit).toMatchObject({ state: 'failed', antennas: [{ outcome: 'failed' }, { outcome: 'promoted' }] });
    expect((await site.antennas()).map(({ calibrationId }) => calibrationId)).toEqual([1, 2]);
    expect((await site.status()).lastRefit).toEqual(refit);
  });

  it("waits for another process's refit, and lets waiting requests share one", async () => {
    const site = await openTestSite(await newDatabase());
    const lock = await site.store.tryLock('refit');
    const command = site.refit({ trigger: 'command' });
    const first = site.refit({ trigger: 'http' });
    await vi.waitUntil(async () => (await site.store.refits.unfinished()).length > 0, 60_000);
    const order = vi.spyOn(site.store.refits, 'order');
    const second = site.refit({ trigger: 'http' });
    await order.mock.results[0].value;
    expect(await site.store.refits.unfinished()).toMatchObject([{ state: 'queued' }]);
    await lock?.release();
    expect(await second).toEqual(await first);
    expect((await command).state).toBe('done');
  });

  it('redoes a refit whose process died, unless it was a command', async () => {
    const site = await openTestSite(await newDatabase());
    const { refits } = site.store;
    for (const trigger of ['schedule', 'command'] as const)
      await refits.start(Number(await refits.order({ trigger }, 0)), 0);
    expect((await site.status()).refitting).toBe(false);
    expect(await site.scheduling.runOrderedRefits()).toMatchObject([{ trigger: 'schedule', state: 'done' }]);
    expect(await refits.get(2)).toMatchObject({ state: 'failed', error: expect.stringContaining('interrupted') });
  });

  it("adds a reference tag's first and newest scans to the measured ones", async () => {
    const config =
      'readers: [{name: sim, antennas: [{port: 1, fixedPath: true, referenceTags: [{epc: A1, distanceM: 3}]}]}]';
    const site = await openTestSite(await newDatabase(), config);
    const scans = [-7200, 0, 100, 200, 300, 400].map((atS) => scanAt(atS, { distanceM: 3 }));
    await site.load(walk([2]));
    await site.hear([...scans.flat(), ...scanAt(500, { distanceM: 3, durationS: 1 })]);
    const given = [];
    for await (const antenna of site.measuredScans()) given.push(antenna);
    expect(given).toMatchObject([{ ...ANTENNA, settings: { fixedPath: true } }]);
    const references = given[0].scans.filter(({ reference }) => reference);
    expect(references.map(({ reads }) => reads[0].timeUs)).toEqual([1, 3, 4, 5].map((i) => scans[i][0].timeUs));
    expect(given[0].scans.map(({ distanceM }) => distanceM)).toEqual([2, 3, 3, 3, 3]);
  });
});
