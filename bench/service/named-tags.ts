import type { Place } from '@tagrange/contract';
import { openStore, type Store } from '@tagrange/store';
import { parseSettings } from '../../packages/settings/src';
import { createSite, type Site } from '../../packages/site/src';

const AISLES = 20;
const [WIDTH_M, DEPTH_M] = [60, 40];
/** The steps of the R2 sequence, whose points cover a square evenly without falling into rows. */
const SCATTER = [0.754877666, 0.569840291];

const aisleAt = (xM: number): string => `Aisle ${Math.floor((AISLES * xM) / WIDTH_M) + 1}`;

/**
 * A hall of named tags with four links each. Their places are made up and stored, and no tag is fitted or located for a
 * request as long as the caller reports a scheduler's presence.
 */
export async function namedTags(
  database: string,
  count: number,
): Promise<{ site: Site; store: Store; epcs: string[] }> {
  const epcs = Array.from(
    { length: count },
    (_, i) => `3074257BF7194E40${i.toString(16).toUpperCase().padStart(8, '0')}`,
  );
  const store = await openStore(database);
  const site = createSite({ store, settings: parseSettings('staleAfterS: 3600') });
  const read = {
    reader: 'dock',
    timeUs: 1000 * Date.now(),
    frequencyMhz: 915.25,
    phaseRad: 1,
    rssiDbm: -60,
    distanceM: null,
  };
  await store.commit({
    reads: epcs.flatMap((epc) => [1, 2, 3, 4].map((antenna) => ({ ...read, epc, antenna }))),
    arrivalMs: Date.now(),
  });
  const nearest = { reader: 'dock', antenna: 1, distanceM: 3, intervalM: [2, 4] as Place };
  await store.places.save(
    epcs.map((epc, i) => {
      const positionM: Place = [WIDTH_M * ((i * SCATTER[0]) % 1), DEPTH_M * ((i * SCATTER[1]) % 1)];
      return {
        layout: '',
        versions: 0,
        radius95M: 0.8,
        moving: false,
        nearest,
        epc,
        positionM,
        likelyZone: aisleAt(positionM[0]),
      };
    }),
  );
  const corners = (leftM: number, rightM: number): Place[] => [
    [leftM, 0],
    [rightM, 0],
    [rightM, DEPTH_M],
    [leftM, DEPTH_M],
  ];
  const aisleM = WIDTH_M / AISLES;
  await site.layout.change({
    readers: [{ name: 'dock', antennas: corners(0, WIDTH_M).map((positionM, i) => ({ port: i + 1, positionM })) }],
    tags: epcs.map((epc, i) => ({ epc, name: `Box ${(i * 7919) % count}` })),
    zones: Array.from({ length: AISLES }, (_, i) => ({
      name: aisleAt(i * aisleM),
      polygonM: corners(i * aisleM, (i + 1) * aisleM),
    })),
  });
  return { site, store, epcs };
}
