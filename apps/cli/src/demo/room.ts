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

// biome-ignore format: a table
export const CALIBRATION_TAG: DemoTag = {
  epc: '3034F0A1000000CA',
  name: 'Calibration tag',
  stopsM: [[1.2, 1.1], [6.8, 1.1], [6.8, 4.9], [1.2, 4.9], [4, 3]],
};

export function simulateRoom(): SimulatedSite {
  return simulateSite({ seed: 1, reader: READER, antennas: ANTENNAS, boundsM: BOUNDS_M, clutter: CLUTTER.mild });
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
      tags: [...TAGS, CALIBRATION_TAG].map(({ epc, name }) => ({ epc, name })),
      room: { boundsM: BOUNDS_M },
      zones: ZONES,
      database,
    }),
  );
}
