import type { Point } from '@tagrange/contract';
import { separationM } from './points';

/** Antennas within this of one spot, or of one line, see no more than if they were on it. */
const TOLERANCE_M = 0.25;

export type Layout =
  | { kind: 'spot' | 'spread' }
  /** `offsetM` is a place's signed distance from the line. */
  | { kind: 'line'; offsetM: (place: Point) => number };

export function layoutOf(antennasM: readonly Point[]): Layout {
  const farthestFrom = (place: Point): Point =>
    antennasM.reduce((best, other) => (separationM(other, place) > separationM(best, place) ? other : best));
  const from = farthestFrom(antennasM[0]);
  const to = farthestFrom(from);
  const lengthM = separationM(from, to);
  if (lengthM <= TOLERANCE_M) return { kind: 'spot' };
  const offsetM = ([x, y]: Point): number =>
    ((to[0] - from[0]) * (y - from[1]) - (to[1] - from[1]) * (x - from[0])) / lengthM;
  return antennasM.every((place) => Math.abs(offsetM(place)) <= TOLERANCE_M)
    ? { kind: 'line', offsetM }
    : { kind: 'spread' };
}
