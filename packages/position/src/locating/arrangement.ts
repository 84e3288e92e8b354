import type { Place } from '@tagrange/contract';
import { separationM } from '../floor/places';

/** Antennas within this of one place, or of one line, see no more than if they were on it. */
const TOLERANCE_M = 0.25;

export type Arrangement =
  | { kind: 'together' | 'spread' }
  /** `offsetM` is a place's signed distance from the line. */
  | { kind: 'line'; offsetM: (place: Place) => number };

export function arrangementOf(antennasM: readonly Place[]): Arrangement {
  const farthestFrom = (place: Place): Place =>
    antennasM.reduce((best, other) => (separationM(other, place) > separationM(best, place) ? other : best));
  const from = farthestFrom(antennasM[0]);
  const to = farthestFrom(from);
  const lengthM = separationM(from, to);
  if (lengthM <= TOLERANCE_M) return { kind: 'together' };
  const offsetM = ([x, y]: Place): number =>
    ((to[0] - from[0]) * (y - from[1]) - (to[1] - from[1]) * (x - from[0])) / lengthM;
  return antennasM.every((place) => Math.abs(offsetM(place)) <= TOLERANCE_M)
    ? { kind: 'line', offsetM }
    : { kind: 'spread' };
}
