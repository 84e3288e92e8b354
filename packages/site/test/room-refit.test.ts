import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratch } from '../../../test/support/command';
import { onEachDatabase } from '../../../test/support/databases';
import { roomConfig, STOPS_M, sweepAt } from '../../../test/support/room';
import { openTestSite } from './fixture';

const DAY_MINUTES = 1440;
const RAD_PER_MHZ_PER_M = (4 * Math.PI) / 299.792458;

const config = (room = {}, antennas = roomConfig.readers[0].antennas) =>
  JSON.stringify({ readers: [{ name: 'dock/1', antennas }], room: { ...roomConfig.room, ...room } });
const newFile = () => join(scratch(), 'site.db');
const spotAt = (placeM, minute, saidM = placeM) =>
  sweepAt('CA', placeM, minute).map((read) => ({ ...read, placeM: saidM }));
const SPOTS = STOPS_M.flatMap((placeM, i) => spotAt(placeM, -1 - i));
const SHELF = Array.from({ length: 16 }, (_, i) => ({
  epc: (0xb0 + i).toString(16).toUpperCase(),
  placeM: [0.6 + 1.6 * (i % 4), 0.5 + 1.3 * Math.floor(i / 4)],
}));
const hear = (tags, minute) => tags.flatMap(({ epc, placeM }) => sweepAt(epc, placeM, minute));
const withLongerCable = (reads, byM) =>
  reads.map((read) =>
    read.antenna === 2
      ? { ...read, phaseRad: (read.phaseRad + byM * RAD_PER_MHZ_PER_M * read.frequencyMhz) % (2 * Math.PI) }
      : read,
  );

const refit = (site) => site.calibrating.refit({ trigger: 'command' });
const positionOf = async (site, epc) => (await site.positions.list({ epc, fresh: true })).items[0];

async function meanMissM(site, tags) {
  let totalM = 0;
  for (const { epc, placeM } of tags) {
    const { positionM } = await positionOf(site, epc);
    totalM += Math.hypot(positionM[0] - placeM[0], positionM[1] - placeM[1]);
  }
  return totalM / tags.length;
}

onEachDatabase((newDatabase) => {
  it('calibrates every antenna from spots, and rolls the room back together with its antennas', async () => {
    const site = await openTestSite(await newDatabase(), config());
    await site.load([...spotAt([3, 2.5], -9), ...hear(SHELF.slice(5, 6), 0)]);
    const first = await refit(site);
    expect(first.room).toMatchObject({ outcome: 'promoted', spots: 1, stays: 0 });
    const before = await positionOf(site, 'B5');

    await site.load([...spotAt([1, 1], -8), ...spotAt([5, 1], -7)]);
    expect((await refit(site)).room).toMatchObject({ outcome: 'promoted', spots: 3 });
    expect((await positionOf(site, 'B5')).radius95M).toBeLessThan(before.radius95M);
    expect(await meanMissM(site, SHELF.slice(5, 6))).toBeLessThan(0.4);
    const { items } = await site.distances.estimates({ epc: 'B5', fresh: true });
    expect(items.map(({ status }) => status)).toEqual(['ok', 'ok', 'ok', 'ok']);

    expect((await site.calibrating.rooms.rollBack()).id).toBe(first.room.roomId);
    expect(await positionOf(site, 'B5')).toEqual(before);
    const inForce = await site.calibrating.calibrations({ inForce: true });
    expect(inForce.map(({ id }) => id).sort()).toEqual(first.antennas.map(({ calibrationId }) => calibrationId));
  });
});

it('keeps a rollback through the nightly refit, until someone asks for a refit', async () => {
  const site = await openTestSite(newFile(), config());
  for (const minute of [-9, -8]) {
    await site.load(spotAt([10 + minute, 2], minute));
    await refit(site);
  }
  await site.calibrating.rooms.rollBack();
  const id = await site.store.refits.order({ trigger: 'schedule' }, site.now());
  await site.scheduling.runOrderedRefits();
  expect((await site.store.refits.get(id)).room).toMatchObject({
    outcome: 'not-promoted',
    reason: expect.stringContaining('rolled back'),
  });
  expect((await refit(site)).room.outcome).toBe('promoted');
});

it("keeps the spots right when an antenna's position is corrected", async () => {
  const [mistyped, right] = [newFile(), await openTestSite(newFile(), config())];
  const wrong = await openTestSite(
    mistyped,
    config({}, roomConfig.readers[0].antennas.with(0, { port: 1, positionM: [2, 0, 1] })),
  );
  for (const site of [wrong, right]) {
    await site.load([...SPOTS, ...hear(SHELF.slice(0, 1), 0)]);
    await refit(site);
  }
  const expected = await positionOf(right, 'B0');
  expect((await positionOf(wrong, 'B0')).positionM).not.toEqual(expected.positionM);
  const corrected = await openTestSite(mistyped, config());
  expect((await refit(corrected)).room.outcome).toBe('promoted');
  expect(await positionOf(corrected, 'B0')).toEqual(expected);
});

it('calibrates itself, gives the same model again, and corrects a changed cable', async () => {
  const site = await openTestSite(newFile(), config({ selfCalibrate: true }));
  await site.load(hear(SHELF, 0));
  const { room } = await refit(site);
  expect(room).toMatchObject({ outcome: 'promoted', spots: 0, stays: 16, warnings: [] });
  expect(await meanMissM(site, SHELF)).toBeLessThan(0.4);
  const { rooms } = site.store.calibrations;
  expect(await rooms.load((await refit(site)).room.roomId)).toEqual(await rooms.load(room.roomId));

  await site.load(withLongerCable(hear(SHELF, DAY_MINUTES), 2));
  expect((await refit(site)).room).toMatchObject({
    outcome: 'promoted',
    warnings: [expect.stringMatching(/(1\.9|2\.[01]) m farther from dock\/1 antenna 2.*This is corrected/)],
  });
  expect(await meanMissM(site, SHELF)).toBeLessThan(0.4);
});

it('calibrates from reference tags that have a place, and watches the cables by them', async () => {
  const referenceTags = [SHELF[0], SHELF[7], SHELF[13]];
  const site = await openTestSite(newFile(), config({ referenceTags }));
  await site.load(hear([...referenceTags, SHELF[6]], 0));
  expect((await refit(site)).room).toMatchObject({ outcome: 'promoted', spots: 3, stays: 0, warnings: [] });
  expect(await meanMissM(site, [SHELF[6]])).toBeLessThan(0.5);

  // The change is older than the newest scans, as it is on a site that reads all day.
  for (const minute of [0, 1, 2, 3])
    await site.load(withLongerCable(hear(referenceTags, 1.2 * DAY_MINUTES + minute), 1.5));
  expect((await refit(site)).room.warnings).toEqual([
    expect.stringMatching(/1\.[456] m farther from dock\/1 antenna 2/),
  ]);
});

it('places tags for a reader that reports no phase', async () => {
  const site = await openTestSite(newFile(), config());
  await site.load([...SPOTS, ...hear(SHELF, 0)].map((read) => ({ ...read, phaseRad: null, frequencyMhz: null })));
  expect(await refit(site)).toMatchObject({ antennas: [], room: { outcome: 'promoted' } });
  expect(await meanMissM(site, SHELF)).toBeLessThan(1);
});

it("fits no room for a site that has only distances, and leaves an antenna's own calibration to it", async () => {
  const site = await openTestSite(newFile(), config());
  await site.load(STOPS_M.flatMap((placeM, i) => sweepAt('CA', placeM, -20 - i, [1], true)));
  expect(await refit(site)).toMatchObject({ antennas: [{ antenna: 1 }], room: null });
  // One distance is too few to displace the room's calibration of antenna 2.
  await site.load([...SPOTS, ...sweepAt('DD01', [2, 2], 0, [2], true)]);
  await refit(site);
  const inForce = await site.calibrating.calibrations({ inForce: true });
  const byRoom = inForce.filter(({ models }) => models[0].name === 'room').map(({ antenna }) => antenna);
  expect([inForce.length, byRoom.sort()]).toEqual([4, [2, 3, 4]]);
});

it('says what self-calibration lacks', async () => {
  const unbounded = await openTestSite(newFile(), config({ selfCalibrate: true, boundsM: undefined }));
  expect((await refit(unbounded)).error).toContain('needs room.boundsM');
  const two = await openTestSite(newFile(), config({ selfCalibrate: true }, roomConfig.readers[0].antennas.slice(2)));
  expect((await refit(two)).error).toContain('needs 3 antennas');
  const empty = await openTestSite(newFile(), config({ selfCalibrate: true }));
  expect((await refit(empty)).error).toContain('Put tags about the room');
});
