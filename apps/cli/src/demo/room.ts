/** The demo's storeroom: what is in it, and the config that a user would write for it. */
import type { Place } from '@tagrange/contract';
import { parseSettings, type Settings } from '@tagrange/settings';
import { CLUTTER, type SimulatedSite, simulateSite } from '@tagrange/simulator';

export const READER = 'storeroom';

const BOUNDS_M: [Place, Place] = [
  [0, 0],
  [8, 6],
];

export const ANTENNAS = [
  { port: 1, positionM: [0.3, 0.3, 1] },
  { port: 2, positionM: [7.7, 0.3, 1] },
  { port: 3, positionM: [7.7, 5.7, 1] },
  { port: 4, positionM: [0.3, 5.7, 1] },
];

function rectangle(name: string, [left, bottom]: Place, [right, top]: Place): Settings['zones'][number] {
  const corners: Place[] = [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
  return { name, polygonM: corners };
}

const ZONES = [
  rectangle('Receiving', [0, 0], [3.6, 2.8]),
  rectangle('Shelves', [0, 3.2], [3.6, 6]),
  rectangle('Workbench', [4.4, 3.2], [8, 6]),
  rectangle('Dispatch', [4.4, 0], [8, 2.8]),
];

export interface DemoTag {
  epc: string;
  name: string;
  /** Where it rests, in turn. */
  stopsM: Place[];
}

// biome-ignore format: a table
export const TAGS: DemoTag[] = [
  { epc: '3034F0A100000001', name: 'Pallet jack', stopsM: [[1.8, 1.4], [6.6, 1.9], [2.6, 4.2]] },
  { epc: '3034F0A100000002', name: 'Toolbox', stopsM: [[6.1, 4.6], [1.2, 4.2], [5.4, 4.1]] },
  { epc: '3034F0A100000003', name: 'Crate 17', stopsM: [[2.2, 4.7], [6.7, 4.3], [5.3, 1.0], [2.5, 1.8]] },
  { epc: '3034F0A100000004', name: 'Stepladder', stopsM: [[5.8, 1.5], [1.3, 1.9]] },
];

/** The steps of the R2 sequence, whose points cover a square evenly without falling into rows. */
const SCATTER = [0.754877666, 0.569840291];

/** The boxes that lie about and never move. Nobody tells the service where they are. */
export const BOXES = Array.from({ length: 30 }, (_, box) => {
  const [along, across] = SCATTER.map((step) => (0.5 + step * box) % 1);
  const placeM: Place = [0.6 + 6.8 * along, 0.6 + 4.8 * across];
  return { epc: `3034F0A1000001${String(box + 1).padStart(2, '0')}`, name: `Box ${box + 1}`, placeM };
});

/** It lies between Receiving and Dispatch, across the pallet jack's first walk. */
// biome-ignore format: a table
export const GATE: Settings['gates'][number] = { name: 'Dock door', lineM: [[4, 0], [4, 2.8]] };

/** The room is the same at any rate of reading. */
export function simulateRoom(readsPerS: number): SimulatedSite {
  const room = { seed: 1, reader: READER, antennas: ANTENNAS, boundsM: BOUNDS_M, clutter: CLUTTER.mild };
  return simulateSite({ ...room, readsPerS });
}

/** Nothing comes from the user's config or environment, so their database and broker cannot be reached. */
export function roomSettings(database: string, ports: { mqtt: number; http: number }): Settings {
  return parseSettings(
    JSON.stringify({
      mqtt: { port: ports.mqtt },
      http: { port: ports.http },
      // A demo that is left running must not fill the disk.
      retention: { readsDays: 1 / 24 },
      readers: [{ name: READER, antennas: ANTENNAS }],
      tags: [...TAGS, ...BOXES].map(({ epc, name }) => ({ epc, name })),
      room: { boundsM: BOUNDS_M, selfCalibrate: true },
      gates: [GATE],
      zones: ZONES,
      database,
    }),
  );
}
