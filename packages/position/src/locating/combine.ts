import type { Place } from '@tagrange/contract';
import { type Bounds, type Grid, refineGrid } from '../floor/grid';
import type { Range } from './range';

/** An antenna's taped position is good to about 5 cm, which is the standard deviation of a window this wide. */
const SURVEY_WINDOW_M = 0.17;
/** A wrong antenna's distance is taken to fall anywhere in a read range of this length. */
const READ_RANGE_M = 12;

export interface Combined {
  grid: Grid;
  /** For each range, the probability that it is wrong. */
  doubts: number[];
}

/** The prior chance that a range is wrong. Fewer than three cannot outvote one, so they are doubted only as a last resort. */
function wrongRate(antennas: number): number {
  return antennas >= 3 ? 0.03 : 1e-3;
}

/** Multiplies the ranges' likelihoods over the floor, each mixed with a flat one for the case that it is wrong. */
export function combine(ranges: readonly Range[], room: Bounds | undefined): Combined {
  const flat = wrongRate(ranges.length) / READ_RANGE_M;
  const windowM = (diagonalM: number): number => Math.max(SURVEY_WINDOW_M, diagonalM);
  const density = (xM: number, yM: number, diagonalM: number): number => {
    let product = 1;
    for (const range of ranges) product *= flat + range.density(xM, yM, windowM(diagonalM));
    return product;
  };
  const narrowestM = Math.min(...ranges.map((range) => range.quantileM(0.84) - range.quantileM(0.16)));
  const grid = refineGrid(density, searchBounds(ranges, room), Math.max(SURVEY_WINDOW_M, narrowestM) / 4);

  const finalWindowM = windowM(Math.hypot(...grid.stepM));
  const doubts = ranges.map((range) =>
    grid.cells.reduce((sum, { xM, yM, mass }) => sum + (mass * flat) / (flat + range.density(xM, yM, finalWindowM)), 0),
  );
  return { grid, doubts };
}

/** The floor that a range reaches. */
export function reachOf(range: Range): Bounds {
  return around(range.antennaM, range.alongFloorM(range.quantileM(0.999)) + 1);
}
