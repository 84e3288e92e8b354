import type { Estimate, Place } from '@tagrange/contract';
import type { Random } from '@tagrange/model/numerics';
import type { Heard } from '@tagrange/position';
import type { Ranging } from '@tagrange/ranging';

const CLEARANCE_M = 0.5;
const TIME = '2026-03-01T08:00:00.000Z';

export interface Room {
  boundsM: [Place, Place];
  antennas: { port: number; positionM: [number, number, number] }[];
}

/** A tag's true place, and what each antenna made of it. */
export interface Case {
  room: Room;
  truthM: Place;
  heard: Heard[];
}

export function between(random: Random, low: number, high: number): number {
  return low + (high - low) * random.uniform();
}

/** 6 to 9 m by 5 to 7 m, so that distances stay within the lab's, with an antenna 0.5 to 1.5 m up in each corner. */
export function randomRoom(random: Random): Room {
  const [widthM, depthM] = [between(random, 6, 9), between(random, 5, 7)];
  const corners = [0, 1, 2, 3].map((i) => [i === 1 || i === 2 ? widthM - 0.3 : 0.3, i < 2 ? 0.3 : depthM - 0.3]);
  return {
    boundsM: [
      [0, 0],
      [widthM, depthM],
    ],
    antennas: corners.map(([x, y], i) => ({ port: i + 1, positionM: [x, y, between(random, 0.5, 1.5)] })),
  };
}

export function randomPlace(random: Random, { boundsM: [, [widthM, depthM]] }: Room): Place {
  return [between(random, CLEARANCE_M, widthM - CLEARANCE_M), between(random, CLEARANCE_M, depthM - CLEARANCE_M)];
}

export function slantM([x, y, heightM = 0]: readonly [number, number, number?], [tagX, tagY]: Place): number {
  return Math.hypot(x - tagX, y - tagY, heightM);
}

export function heardAt({ port, positionM }: Room['antennas'][number], { posterior, ...ranging }: Ranging): Heard {
  const names = { epc: 'AB', reader: 'sim', antenna: port, start: TIME, end: TIME };
  const estimate: Estimate = { ...names, ...ranging, stale: false, calibrationId: 1 };
  return { estimate, posterior, arrivalMs: Date.parse(TIME), antennaM: positionM };
}

export function shifted(ranging: Ranging, byM: number): Ranging {
  const { distanceM, posterior } = ranging;
  if (distanceM === null || posterior === null) return ranging;
  return { ...ranging, distanceM: distanceM + byM, posterior: { ...posterior, startM: posterior.startM + byM } };
}
