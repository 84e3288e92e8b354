import type { Place } from '@tagrange/contract';
import type { Bounds } from './bounds';

export interface Cell {
  column: number;
  row: number;
  xM: number;
  yM: number;
  mass: number;
}

/** Equal cells whose masses sum to 1. Cells that hold next to nothing are left out. */
export interface Grid {
  originM: Place;
  stepM: Place;
  cells: Cell[];
  /** Of the density over the cells, before it was scaled to 1. */
  integral: number;
}

/** A density up to a factor, averaged over a cell whose diagonal is given. */
export type Density = (xM: number, yM: number, diagonalM: number) => number;

const FIRST_CELLS_ACROSS = 24;
const MAX_CELLS = 6000;
const KEPT_MASS = 0.9995;

/**
 * Halves the cells that hold the mass until they are `finestM` wide or too many. Every cell is halved in the same
 * pass, so that two peaks far apart are weighed at one resolution.
 */
export function refineGrid(density: Density, bounds: Bounds, finestM: number): Grid {
  let grid = weighGrid(bounds, FIRST_CELLS_ACROSS, density);
  while (Math.max(...grid.stepM) > finestM) {
    const least = leastMassWithin(grid.cells, KEPT_MASS);
    const kept = grid.cells.filter(({ mass }) => mass >= least);
    if (4 * kept.length > MAX_CELLS) break;
    grid = weigh(halve({ ...grid, cells: kept }), density);
  }
  return grid;
}

/** The mass of the lightest cell in the smallest set of cells that holds `share`. */
export function leastMassWithin(cells: readonly Cell[], share: number): number {
  const masses = new Float64Array(cells.map(({ mass }) => mass)).sort();
  let index = masses.length;
  for (let held = 0; held < share && index > 0; held += masses[index]) index--;
  return masses[index];
}

export function massOf(cells: readonly Cell[]): number {
  return cells.reduce((sum, { mass }) => sum + mass, 0);
}

export function momentsOf(cells: readonly Cell[]): { meanM: Place; sdM: Place } {
  let [total, x, y, xx, yy] = [0, 0, 0, 0, 0];
  for (const { xM, yM, mass } of cells) {
    total += mass;
    x += mass * xM;
    y += mass * yM;
    xx += mass * xM * xM;
    yy += mass * yM * yM;
  }
  const sdOf = (first: number, second: number): number => Math.sqrt(Math.max(0, second / total - (first / total) ** 2));
  return { meanM: [x / total, y / total], sdM: [sdOf(x, xx), sdOf(y, yy)] };
}

/** Equally likely places, by systematic sampling, so that the same cells always give the same ones. */
export function drawPlaces(cells: readonly Cell[], count: number): Place[] {
  const places: Place[] = [];
  let below = 0;
  for (const { xM, yM, mass } of cells) {
    below += mass * count;
    while (places.length + 0.5 < below) places.push([xM, yM]);
  }
  return places;
}

function cellAt({ originM, stepM }: Grid, column: number, row: number): Cell {
  return { column, row, xM: originM[0] + (column + 0.5) * stepM[0], yM: originM[1] + (row + 0.5) * stepM[1], mass: 0 };
}

/** A grid with `across` cells along its longer side. */
export function weighGrid(bounds: Bounds, across: number, density: Density): Grid {
  return weigh(coarseGrid(bounds, across), density);
}

/** The middles of such a grid's cells. */
export function latticeOf(bounds: Bounds, across: number): Place[] {
  return coarseGrid(bounds, across).cells.map(({ xM, yM }) => [xM, yM]);
}

function coarseGrid([low, high]: Bounds, across: number): Grid {
  const sizeM = [high[0] - low[0], high[1] - low[1]];
  const [columns, rows] = sizeM.map((sideM) => Math.ceil((across * sideM) / Math.max(...sizeM)));
  const grid: Grid = { originM: low, stepM: [sizeM[0] / columns, sizeM[1] / rows], cells: [], integral: 0 };
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) grid.cells.push(cellAt(grid, column, row));
  }
  return grid;
}

function halve({ originM, stepM, cells }: Grid): Grid {
  const grid: Grid = { originM, stepM: [stepM[0] / 2, stepM[1] / 2], cells: [], integral: 0 };
  for (const { column, row } of cells) {
    for (let part = 0; part < 4; part++) grid.cells.push(cellAt(grid, 2 * column + (part & 1), 2 * row + (part >> 1)));
  }
  return grid;
}

function weigh(grid: Grid, density: Density): Grid {
  const diagonalM = Math.hypot(...grid.stepM);
  for (const cell of grid.cells) cell.mass = density(cell.xM, cell.yM, diagonalM);
  const total = massOf(grid.cells);
  for (const cell of grid.cells) cell.mass /= total;
  grid.integral = total * grid.stepM[0] * grid.stepM[1];
  return grid;
}
