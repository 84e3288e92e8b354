import { CHANNEL_PLANS_MHZ, simulateSite } from '@tagrange/simulator';
import { ALL_TIME } from '@tagrange/store';
import { expect, test } from 'vitest';
import { onEachDatabase } from '../../../test/support/databases';
import { openTestSite, START_MS, scanAt } from './fixture';

const [FIRST, SECOND, THIRD] = [1, 2, 3].map((seed) => simulateSite({ seed }).hopTableMhz);

/** Two still tags, from a reader that hops in the order `real`, stored with the table `assumed`. */
function heard(atS, real, assumed) {
  return ['A1', 'A2'].flatMap((epc, i) =>
    scanAt(atS, { epc, distanceM: 2 + i, durationS: 22 }).map((read) => {
      const at = real.indexOf(read.frequencyMhz);
      return { ...read, channelIndex: at + 1, frequencyMhz: assumed?.[at] ?? null };
    }),
  );
}

async function problems(site) {
  await site.distances.estimates({ fresh: true });
  return (await site.health.status()).problems.map(({ kind, reader }) => `${reader} ${kind}`);
}

const statuses = async (site) => (await site.distances.history({ epc: 'A1' })).items.map(({ status }) => status);

onEachDatabase((newDatabase) => {
  test('a change of order shows in status, and mending spares the reads from before it', async () => {
    const site = await openTestSite(await newDatabase());
    await site.hear(heard(0, FIRST, FIRST));
    expect(await problems(site)).toEqual([]);
    const later = heard(22, SECOND, FIRST);
    await site.hear(later);
    expect(await problems(site)).toEqual(['sim wrong-hop-table']);
    expect(await statuses(site)).toEqual(['uncalibrated', 'no-phase']);
    const evidence = await site.reads.newestScans({ reader: 'sim', span: ALL_TIME });
    expect(evidence.map(({ startUs }) => Math.round(startUs / 1e6 - START_MS / 1000))).toEqual([22, 22]);

    const { mended } = await site.reads.mendFrequencies({ reader: 'sim', hopTableMhz: SECOND });
    expect(mended / later.length).toBeCloseTo(1, 1);
    expect(await problems(site)).toEqual([]);
    // The tag never moved, so its two scans have become one.
    expect(await statuses(site)).toEqual(['uncalibrated']);
  });

  test('reads of three orders that had no table are mended one order at a time', async () => {
    const site = await openTestSite(await newDatabase());
    await site.load([FIRST, SECOND, THIRD].flatMap((real, i) => heard(100 * i, real, null)));
    expect(await problems(site)).toEqual(['sim no-hop-table']);
    const mend = (hopTableMhz) => site.reads.mendFrequencies({ reader: 'sim', hopTableMhz });
    expect(await mend(CHANNEL_PLANS_MHZ.fcc)).toEqual({ mended: 0, leftAlone: [ALL_TIME] });
    expect((await mend(SECOND)).leftAlone).toHaveLength(2);
    expect(await statuses(site)).toEqual(['no-phase', 'uncalibrated', 'no-phase']);
    for (const table of [FIRST, THIRD]) await mend(table);
    expect(await statuses(site)).toEqual(Array(3).fill('uncalibrated'));
  });

  test("one tag's disorder is not blamed on its reader", async () => {
    const site = await openTestSite(await newDatabase());
    await site.hear([
      ...heard(0, FIRST, FIRST),
      ...heard(0, SECOND, FIRST)
        .filter(({ epc }) => epc === 'A1')
        .map((read) => ({ ...read, epc: 'B1' })),
    ]);
    expect(await problems(site)).toEqual([]);
  });
});
