import type { Place, Position } from '@tagrange/contract';
import { polygonArea, polygonContains } from 'd3-polygon';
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

/** From this probability a tag counts as being in a zone. */
export const SURELY_IN = 0.8;

/** Of nested zones, the one that says most. */
export function smallest(zones: readonly Zone[]): string | undefined {
  const area = ({ polygonM }: Zone): number => Math.abs(polygonArea(polygonM));
  return zones.toSorted((a, b) => area(a) - area(b))[0]?.name;
}

/** The zone to name for a position: the smallest that surely holds it, or else one that more likely does than not. */
export function likelyZone(position: Pick<Position, 'zones'>, zones: readonly Zone[]): string | null {
  const [likeliest] = position.zones;
  if (!likeliest || likeliest.probability <= 0.5) return null;
  const sure = position.zones.filter(({ probability }) => probability >= SURELY_IN).map(({ name }) => name);
  return smallest(zones.filter(({ name }) => sure.includes(name))) ?? likeliest.name;
}
