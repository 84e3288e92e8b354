import type { Place, Position } from '@tagrange/contract';
import { type Cell, massOf, momentsOf } from '../floor/grid';
import { rounded, separationM } from '../floor/places';
import type { Arrangement } from './arrangement';

/** A part of the region that holds this much of it settles the position alone. */
const SETTLED_SHARE = 0.9;
const LEAST_SHARE = 0.05;
/** Solutions nearer than this are one answer to any user. */
const DISTINCT_M = 0.5;

/**
 * The places that the tag may be at, likeliest first. Each is the mean of its part, with the masses raised to the power
 * `sharpness`: above 1 it lies nearer the peak, and is pulled less by a long tail or pushed less by a wall.
 */
export function findSolutions(
  cells: readonly Cell[],
  islands: Cell[][],
  arrangement: Arrangement,
  sharpness: number,
): Position['solutions'] {
  const parts = mergeNear(
    arrangement.kind === 'line' ? islands.flatMap((island) => bySide(island, arrangement.offsetM)) : islands,
  );
  const total = massOf(parts.flat());
  const settled = massOf(parts[0]) >= SETTLED_SHARE * total;
  const chosen = parts.filter((part, rank) => rank === 0 || (!settled && massOf(part) >= LEAST_SHARE * total));
  const centres = chosen.map((part) => centreOf(part.map((cell) => ({ ...cell, mass: cell.mass ** sharpness }))));

  const nearest = centres.map((): Cell[] => []);
  for (const cell of cells) {
    const squares = centres.map(([x, y]) => (x - cell.xM) ** 2 + (y - cell.yM) ** 2);
    nearest[squares.indexOf(Math.min(...squares))].push(cell);
  }
  return centres
    .map((positionM, i) => ({
      positionM,
      radius95M: radiusHolding(nearest[i], positionM),
      probability: rounded(massOf(nearest[i])),
    }))
    .sort((a, b) => b.probability - a.probability);
}

/** The radius of the circle about `centreM` that holds a share of these cells' mass. */
export function radiusHolding(cells: readonly Cell[], [x, y]: Place, share = 0.95): number {
  const outwards = cells
    .map(({ xM, yM, mass }) => ({ square: (xM - x) ** 2 + (yM - y) ** 2, mass }))
    .sort((a, b) => a.square - b.square);
  let missing = share * massOf(cells);
  for (const { square, mass } of outwards) {
    missing -= mass;
    if (missing <= 0) return rounded(Math.sqrt(square));
  }
  return 0;
}

/** Mirror images can touch across the antennas' line, and their common middle is then the one place the tag is not. */
function bySide(island: Cell[], offsetM: (place: Place) => number): Cell[][] {
  const sides: Cell[][] = [[], []];
  for (const cell of island) sides[offsetM([cell.xM, cell.yM]) >= 0 ? 0 : 1].push(cell);
  return sides.filter((side) => side.length > 0);
}

/** Heaviest first. */
function mergeNear(parts: Cell[][]): Cell[][] {
  const heaviestFirst = (a: Cell[], b: Cell[]): number => massOf(b) - massOf(a);
  const merged: { centreM: Place; cells: Cell[] }[] = [];
  for (const part of parts.toSorted(heaviestFirst)) {
    const centreM = centreOf(part);
    const near = merged.find((other) => separationM(other.centreM, centreM) < DISTINCT_M);
    if (near) near.cells = near.cells.concat(part);
    else merged.push({ centreM, cells: part });
  }
  return merged.map(({ cells }) => cells).sort(heaviestFirst);
}

function centreOf(cells: readonly Cell[]): Place {
  const [x, y] = momentsOf(cells).meanM;
  return [rounded(x), rounded(y)];
}
