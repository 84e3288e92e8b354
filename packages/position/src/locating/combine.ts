import { around, type Bounds, union, within } from '../floor/bounds';
import { drawPlaces, type Grid, refineGrid } from '../floor/grid';
import type { Evidence } from '../room/evidence';
import type { Range } from './range';

/** An antenna's taped position is good to about 5 cm, which is the standard deviation of a window this wide. */
const SURVEY_WINDOW_M = 0.17;
/** A wrong antenna's distance is taken to fall anywhere in a read range of this length. */
const READ_RANGE_M = 12;
/** A room's model never places a tag more finely than cells this wide can show. */
const ROOM_CELL_M = 0.16;
const BLUR_DRAWS = 48;

export interface Combined {
  grid: Grid;
  /** For each range, the probability that it is wrong. */
  doubts: number[];
}

/** The prior chance that a range is wrong. Fewer than three cannot outvote one, so they are doubted only as a last resort. */
function wrongRate(antennas: number): number {
  return antennas >= 3 ? 0.03 : 1e-3;
}

/**
 * Multiplies, over the floor, the evidence of the antennas in the room's model and the ranges of the others.
 * Each range is mixed with a flat likelihood, for the case that it is wrong.
 */
export function combine(evidence: Evidence | null, ranges: readonly Range[], room: Bounds | undefined): Combined {
  const flat = wrongRate(ranges.length + (evidence?.links.length ?? 0)) / READ_RANGE_M;
  const windowM = (diagonalM: number): number => Math.max(SURVEY_WINDOW_M, diagonalM);
  const density = (xM: number, yM: number, diagonalM: number): number => {
    let product = evidence ? evidence.density(xM, yM, diagonalM) : 1;
    for (const range of ranges) product *= flat + range.density(xM, yM, windowM(diagonalM));
    return product;
  };
  const reaches = ranges.map((range) => around(range.antennaM, range.alongFloorM(range.quantileM(0.999)) + 1));
  const narrowestM = Math.min(...ranges.map((range) => range.quantileM(0.84) - range.quantileM(0.16)));
  const grid = evidence
    ? refineGrid(density, within(room, evidence.reachM), ROOM_CELL_M)
    : refineGrid(density, within(room, union(reaches)), Math.max(SURVEY_WINDOW_M, narrowestM) / 4);

  const finalWindowM = windowM(Math.hypot(...grid.stepM));
  const doubts = ranges.map((range) =>
    grid.cells.reduce((sum, { xM, yM, mass }) => sum + (mass * flat) / (flat + range.density(xM, yM, finalWindowM)), 0),
  );
  return { grid, doubts };
}

/** Widens a posterior by an error that all positions share. What would fall outside the room is lost. */
export function blur(grid: Grid, sdM: number, room: Bounds | undefined): Grid {
  if (sdM < 2 * ROOM_CELL_M) return grid;
  const places = drawPlaces(grid.cells, BLUR_DRAWS);
  const density = (xM: number, yM: number): number => {
    let total = 0;
    for (const [x, y] of places) total += Math.exp((-0.5 * ((xM - x) ** 2 + (yM - y) ** 2)) / sdM ** 2);
    return total;
  };
  return refineGrid(density, within(room, union(places.map((place) => around(place, 4 * sdM)))), sdM);
}
