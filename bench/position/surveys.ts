/** Recordings and simulated rooms, as the stays that a room's model is fitted to and scored on. */
import { join } from 'node:path';
import type { Place, Read } from '@tagrange/contract';
import { Random } from '@tagrange/model/numerics';
import type { Bounds, PlacedAntenna, Stay } from '@tagrange/position';
import { learnReception, signalOf } from '@tagrange/ranging';
import { openRecording } from '@tagrange/readers';
import { CLUTTER, type SimulatedSite, simulateSite } from '@tagrange/simulator';
import { DATA } from '../accuracy/recordings';
import { between } from './room';

export type Spot = Stay & { placeM: Place };

/** One tag at one place, and all antennas' reads of it. */
export interface Recorded {
  placeM: Place;
  reads: Read[];
}

export interface Layout {
  boundsM: Bounds;
  antennas: PlacedAntenna[];
}

const SIDE_M = 4.572;
const CORNERS_M: Place[] = [
  [0, 0],
  [0, SIDE_M],
  [SIDE_M, SIDE_M],
  [SIDE_M, 0],
];
export const REAL_ROOM: Layout = {
  boundsM: [CORNERS_M[0], CORNERS_M[2]],
  antennas: CORNERS_M.map((positionM, i) => ({ reader: 'room', antenna: i + 1, positionM })),
};

export async function realSpots(file: 'nine.csv' | 'others.csv'): Promise<Recorded[]> {
  const spots = new Map<string, Recorded>();
  for await (const { reads } of (await openRecording(join(DATA, 'room', file))).batches()) {
    for (const read of reads) {
      const spot = spots.get(String(read.placeM)) ?? { placeM: read.placeM as Place, reads: [] };
      spots.set(String(read.placeM), spot);
      spot.reads.push(read);
    }
  }
  return [...spots.values()];
}

/** As in a refit, how each antenna's scans are read is learned from the calibration's reads alone. */
export function listener({ antennas }: Layout, calibration: readonly Recorded[]): (recorded: Recorded) => Spot {
  const at = (antenna: number, { reads }: Recorded): Read[] => reads.filter((read) => read.antenna === antenna);
  const receptions = antennas.map(({ antenna }) =>
    learnReception(calibration.slice(0, 16).map((one) => at(antenna, one))),
  );
  return (recorded) => {
    const [{ epc, timeUs }] = recorded.reads;
    const links = antennas.flatMap(({ reader, antenna }, i) => {
      const reads = at(antenna, recorded);
      const signal = reads.length > 0 ? signalOf(reads, receptions[i]) : null;
      return signal ? { reader, antenna, signal } : [];
    });
    return { epc, kind: epc, timeMs: timeUs / 1000, placeM: recorded.placeM, links };
  };
}

export function unmeasured({ placeM: _, ...stay }: Stay): Stay {
  return stay;
}

/** Antennas spaced evenly along the walls, 0.5 to 2 m above the tags. */
export function layoutOf(random: Random, count: number, widthM: number, depthM: number): Layout {
  const [across, along] = [widthM - 0.4, depthM - 0.4];
  const antennas = Array.from({ length: count }, (_, i): PlacedAntenna => {
    const aroundM = (2 * (across + along) * i) / count;
    const walked = (fromM: number, sideM: number): number => Math.min(sideM, Math.max(0, aroundM - fromM));
    const x = 0.2 + walked(0, across) - walked(across + along, across);
    const y = 0.2 + walked(across, along) - walked(2 * across + along, along);
    return { reader: 'sim', antenna: i + 1, positionM: [x, y, between(random, 0.5, 2)] };
  });
  return {
    boundsM: [
      [0, 0],
      [widthM, depthM],
    ],
    antennas,
  };
}

/** Its tags differ by 5 dB, as tags on unlike things do. */
export function siteOf(seed: number, { boundsM, antennas }: Layout, clutter: number): SimulatedSite {
  const ports = antennas.map(({ antenna, positionM: [x, y, heightM = 0] }) => ({
    port: antenna,
    positionM: [x, y, heightM],
  }));
  return simulateSite({ seed, boundsM, antennas: ports, clutter, tagSpread: 2.5, readsPerS: 8 });
}

export function placeIn(random: Random, [low, high]: Bounds): Place {
  return [between(random, low[0] + 0.2, high[0] - 0.2), between(random, low[1] + 0.2, high[1] - 0.2)];
}

export interface SimulatedRoom extends Layout {
  /** Tags all over the floor. */
  spread: Spot[];
  /** Tags within one box, a third of the room's width and depth. */
  bunched: Spot[];
  /** The antennas as a config would give them that has one of them 1 to 2 m out. */
  misplaced: PlacedAntenna[];
}

/** 5 to 10 m a side, with three to eight antennas, and echoes from mild to an office's. */
export function simulatedRoom(seed: number, tags = { spread: 40, bunched: 25 }): SimulatedRoom {
  const random = new Random(seed);
  const [widthM, depthM] = [between(random, 5, 10), between(random, 5, 8)];
  const layout = layoutOf(random, 3 + (seed % 6), widthM, depthM);
  const site = siteOf(seed, layout, between(random, CLUTTER.mild, CLUTTER.office));
  const [x, y] = [between(random, 0, (2 * widthM) / 3), between(random, 0, (2 * depthM) / 3)];
  const record = (prefix: string, count: number, box: Bounds): Recorded[] =>
    Array.from({ length: count }, (_, tag) => {
      const [epc, placeM] = [`${prefix}${tag}`, placeIn(random, box)];
      const startUs = 60e6 * tag;
      return {
        placeM,
        reads: layout.antennas.flatMap(({ antenna }) => site.scan({ epc, antenna, positionM: placeM, startUs })),
      };
    }).filter(({ reads }) => reads.length > 0);
  const spread = record('A', tags.spread, layout.boundsM);
  const bunched = record('B', tags.bunched, [
    [x, y],
    [x + widthM / 3, y + depthM / 3],
  ]);
  const [angleRad, byM] = [between(random, 0, 2 * Math.PI), between(random, 1, 2)];
  const [first] = layout.antennas;
  const [firstX, firstY, heightM] = first.positionM;
  const positionM = [firstX + byM * Math.cos(angleRad), firstY + byM * Math.sin(angleRad), heightM] as const;
  const hear = listener(layout, spread);
  return {
    ...layout,
    spread: spread.map(hear),
    bunched: bunched.map(hear),
    misplaced: layout.antennas.with(0, { ...first, positionM }),
  };
}
