import type { Place, Read } from '@tagrange/contract';
import { expect, it } from 'vitest';
import { onEachDatabase } from '../../../test/support/databases';
import { openTestSite, START_MS } from './fixture';

const config = (xM: number) =>
  `readers: [{name: dock, antennas: [{port: 1, positionM: [${xM}, 0]}, {port: 2, positionM: [3, 0, 3]}]}]`;

/** Ten reads at each antenna, one a second, from `atS` after START_MS. */
function stay(atS: number, fields: Partial<Read> = {}, antennas = [1, 2]): Read[] {
  return antennas.flatMap((antenna) =>
    Array.from({ length: 10 }, (_, i) => ({
      ...{ epc: 'A1', reader: 'dock', antenna, timeUs: 1000 * START_MS + 1e6 * (atS + i) },
      ...{ frequencyMhz: 902.75 + i / 2, phaseRad: i / 10, rssiDbm: -50, distanceM: null, ...fields },
    })),
  );
}

const HERE: Place = [3, 4];

onEachDatabase((newDatabase) => {
  it('cuts scans at each new place, and keeps spots out of the history and of retention', async () => {
    const site = await openTestSite(await newDatabase(), config(0));
    await site.load([...stay(0, { placeM: HERE }), ...stay(10, { placeM: [3, 0] }), ...stay(20)]);
    expect(await site.calibrating.spots()).toMatchObject([
      { placeM: HERE, reads: 20, antennas: [{ distanceM: 5 }, { distanceM: 5 }], warnings: [] },
      { placeM: [3, 0], reads: 20 },
    ]);
    expect(await site.calibrating.points()).toEqual([]);
    expect((await site.distances.history()).total).toBe(2);
    const later = START_MS + 1;
    expect(await site.store.prune({ readsBeforeMs: later, rejectsBeforeMs: later }, later)).toMatchObject({
      reads: 20,
    });
    expect(await site.calibrating.spots()).toMatchObject([{ reads: 20 }, { reads: 20 }]);
  });

  it("follows a correction of an antenna's position, and names an antenna that has none", async () => {
    const location = await newDatabase();
    await (await openTestSite(location, config(0))).load(stay(0, { placeM: HERE }, [1, 3]));
    expect(await (await openTestSite(location, config(3))).calibrating.spots()).toMatchObject([
      { antennas: [{ distanceM: 4 }, { distanceM: null }], warnings: [expect.stringContaining('dock antenna 3')] },
    ]);
  });

  it('corrects and removes one stay at all its antennas, and leaves another at the same place', async () => {
    const site = await openTestSite(await newDatabase());
    await site.load([...stay(0, { placeM: HERE }), ...stay(100, { placeM: HERE })]);
    const [first, second] = await site.calibrating.spots();
    const { after } = await site.calibrating.correctSpot(second.id, [-1, 0]);
    expect(after).toEqual({ ...second, placeM: [-1, 0] });
    expect(await site.calibrating.removeSpot(first.id)).toEqual(first);
    expect(await site.calibrating.spots()).toEqual([after]);
    expect((await site.distances.history()).items).toMatchObject([{ reads: 10 }, { reads: 10 }]);
    await expect(site.calibrating.removeSpot(first.id)).rejects.toThrow('There is no spot');
  });

  it('records one spot at readers whose clocks disagree, also without phase, from new reads only', async () => {
    const site = await openTestSite(await newDatabase());
    await site.hear(stay(-10));
    site.clock.ms += 1000;
    const recording = { epc: 'A1', sinceMs: site.now() };
    await expect(site.calibrating.finishSpot(recording, HERE)).rejects.toThrow('was not heard');
    await site.hear([...stay(0), ...stay(-9000, { reader: 'gate', phaseRad: null }, [1])]);
    const spot = await site.calibrating.finishSpot(recording, HERE);
    expect(spot.antennas.map(({ reader, reads }) => `${reader} ${reads}`)).toEqual(['dock 10', 'dock 10', 'gate 10']);
    expect(await site.calibrating.spots()).toEqual([spot]);
  });

  it("removes all of one antenna's points, and leaves places alone", async () => {
    const site = await openTestSite(await newDatabase());
    await site.load([...stay(0, { distanceM: 1 }), ...stay(100, { distanceM: 2, placeM: HERE })]);
    expect(await site.calibrating.removePoints({ reader: 'dock', antenna: 2 })).toHaveLength(2);
    expect(await site.calibrating.points()).toMatchObject([{ antenna: 1 }, { antenna: 1 }]);
    expect(await site.calibrating.spots()).toMatchObject([{ reads: 20 }]);
    await expect(site.calibrating.removePoints({ reader: 'dock', antenna: 2 })).rejects.toThrow('no measured points');
  });

  it('gives the history of the scans that reach into a period', async () => {
    const site = await openTestSite(await newDatabase());
    await site.load([0, 100, 200, 300].flatMap((atS) => stay(atS, {}, [1])));
    const [sinceUs, untilUs] = [109, 200].map((atS) => 1000 * START_MS + 1e6 * atS);
    const { items, total } = await site.distances.history({ sinceUs, untilUs });
    expect([total, ...items.map(({ start }) => start.slice(14, 19))]).toEqual([2, '01:40', '03:20']);
  });

  it('ranges past scans again once their frequencies are mended', async () => {
    const site = await openTestSite(await newDatabase());
    const reads = stay(0, {}, [1]).map((read, i) => ({ ...read, channelIndex: i + 1, frequencyMhz: null }));
    await site.load(reads);
    const slope = async () => (await site.distances.history()).items[0].slopeRadPerMhz;
    expect(await slope()).toBeNull();
    const hopTableMhz = reads.map((_, i) => 902.75 + 2 * i);
    await site.reads.mendFrequencies({ reader: 'dock', hopTableMhz });
    expect(await slope()).toBeGreaterThan(0);
    await site.load(reads.map((read, i) => ({ ...read, frequencyMhz: hopTableMhz[9 - i] })));
    expect(await slope()).toBeLessThan(0);
  });
});
