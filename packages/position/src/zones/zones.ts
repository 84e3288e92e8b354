import type { Place, Position } from '@tagrange/contract';
import { polygonContains } from 'd3-polygon';
import { type Cell, massOf } from '../floor/grid';
import { rounded } from '../floor/places';

export interface Zone {
  name: string;
  polygonM: Place[];
}

/** Each zone's probability, likeliest first, but for those that round to zero. */
export function zoneProbabilities(cells: readonly Cell[], zones: readonly Zone[]): Position['zones'] {
  return zones
    .map(({ name, polygonM }) => ({ name, probability: rounded(massOf(cellsWithin(cells, polygonM))) }))
    .filter(({ probability }) => probability > 0)
    .sort((a, b) => b.probability - a.probability);
}

function cellsWithin(cells: readonly Cell[], polygonM: Place[]): Cell[] {
  const [xs, ys] = [polygonM.map(([x]) => x), polygonM.map(([, y]) => y)];
  const [left, right, bottom, top] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  return cells.filter(
    ({ xM, yM }) => xM >= left && xM <= right && yM >= bottom && yM <= top && polygonContains(polygonM, [xM, yM]),
  );
}
