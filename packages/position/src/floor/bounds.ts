import type { Place } from '@tagrange/contract';

/** The lowest corner, then the highest. */
export type Bounds = readonly [Place, Place];

export function centreOf([low, high]: Bounds): Place {
  return [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2];
}

export function cornersOf([low, high]: Bounds): Place[] {
  return [low, [high[0], low[1]], high, [low[0], high[1]]];
}

export function areaOf([low, high]: Bounds): number {
  return (high[0] - low[0]) * (high[1] - low[1]);
}

/** The box that reaches so far to each side of a place. */
export function around([x, y]: readonly [number, number, ...unknown[]], halfXM: number, halfYM = halfXM): Bounds {
  return [
    [x - halfXM, y - halfYM],
    [x + halfXM, y + halfYM],
  ];
}

/** The least box that holds all of these. */
export function union(boxes: readonly Bounds[]): Bounds {
  const lowest = (axis: number): number => Math.min(...boxes.map(([low]) => low[axis]));
  const highest = (axis: number): number => Math.max(...boxes.map(([, high]) => high[axis]));
  return [
    [lowest(0), lowest(1)],
    [highest(0), highest(1)],
  ];
}

/** The part of the room that is in the box, or the whole room if none is. */
export function within(room: Bounds | undefined, box: Bounds): Bounds {
  if (!room) return box;
  const from: Place = [Math.max(box[0][0], room[0][0]), Math.max(box[0][1], room[0][1])];
  const to: Place = [Math.min(box[1][0], room[1][0]), Math.min(box[1][1], room[1][1])];
  return from[0] < to[0] && from[1] < to[1] ? [from, to] : room;
}
