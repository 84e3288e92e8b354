/** The real room of data/room. */
import { join } from 'node:path';
import type { Place } from '@tagrange/contract';
import { openRecording } from '@tagrange/readers';
import { DATA } from '../accuracy/recordings';
import type { Layout, Recorded } from './surveys';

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

/** As a reader that reports no phase would have recorded it. */
export function withoutPhase({ placeM, reads }: Recorded): Recorded {
  return { placeM, reads: reads.map((read) => ({ ...read, phaseRad: null })) };
}
