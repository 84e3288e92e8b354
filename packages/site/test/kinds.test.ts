import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratch } from '../../../test/support/command';
import { newest, openTestSite, scanAt, walk } from './fixture';

const open = (config = '') => openTestSite(join(scratch(), 'site.db'), config);
const onWater = (reads) => reads.map((read) => ({ ...read, rssiDbm: read.rssiDbm - 8 }));
const atPort = (antenna, reads) => reads.map((read) => ({ ...read, antenna }));

async function refit(site, antenna = 1) {
  await site.refit({ trigger: 'command' });
  return (await site.calibrations({ antenna, inForce: true }))[0];
}

it('asks for a scan of a kind, and lets one at one antenna teach the other', async () => {
  const site = await open(`
kinds: [{ name: Bottle, epcPrefixes: [B0] }]
readers: [{ name: sim }]
ignoredTags: [{ epc: B0FF }]`);
  const bottles = ['B002', 'B003', 'B0FF'].flatMap((epc) => onWater(scanAt(0, { epc, distanceM: 2 })));
  await site.load([...bottles, ...walk(), ...atPort(2, walk())]);
  const { untaughtKinds, warnings } = await refit(site);
  expect(untaughtKinds).toEqual([{ kind: 'Bottle', tags: 2, epc: 'B002' }]);
  expect(warnings).toContainEqual(expect.stringContaining('tagrange calibrate B002'));
  const before = await newest(site, 'B002');
  expect(before).toMatchObject({ kind: 'Bottle', taught: 'none' });

  await site.load(atPort(2, onWater(scanAt(-600, { epc: 'B001', distanceM: 3, measured: true }))));
  expect((await refit(site)).untaughtKinds).toEqual([]);
  const after = await newest(site, 'B002');
  expect(after).toMatchObject({ antenna: 1, taught: 'kind' });
  expect(Math.abs(after.distanceM - 2)).toBeLessThan(Math.abs(before.distanceM - 2) / 2);
});

it('suggests kinds where many tags have none', async () => {
  const site = await open();
  const strangers = Array.from({ length: 10 }, (_, i) => scanAt(0, { epc: `D${i}`, distanceM: 2, durationS: 1 }));
  await site.load([...walk([3]), ...strangers.flat()]);
  expect((await refit(site)).warnings).toContainEqual(expect.stringContaining('10 tags belong to no kind'));
});

describe('the advice on where to measure next', () => {
  it.each([
    ['the config', 'readers: [{ name: sim, antennas: [{ port: 1, reachM: 7 }] }]', 7],
    [
      'the room',
      'room: { boundsM: [[0, 0], [4, 3]] }\nreaders: [{ name: sim, antennas: [{ port: 1, positionM: [0, 0] }] }]',
      5,
    ],
    ['the tags that are heard', '', 6],
  ])('reaches as far as %s', async (_, config, reachM) => {
    const site = await open(config);
    await site.load([...walk([1, 2.5]), ...scanAt(0, { distanceM: 6 })]);
    const { nextDistanceM, warnings } = await refit(site);
    expect(Math.abs(nextDistanceM - reachM)).toBeLessThan(config ? 0.01 : 1);
    expect(warnings).toContainEqual(expect.stringContaining('the farthest point is at 2.5 m'));
    expect((await newest(site)).extrapolated).toBe(true);
  });
});
