import type { Place } from '@tagrange/contract';
import { contours } from 'd3-contour';
import simplify from 'simplify-js';
import { type Cell, type Grid, leastMassWithin } from './grid';
import { rounded } from './places';

export interface Region {
  /** The connected parts of the smallest set of cells that holds 95%. */
  islands: Cell[][];
  outlinesM: Place[][];
}

export function region95(grid: Grid): Region {
  const least = leastMassWithin(grid.cells, 0.95);
  const { originM, stepM, cells } = grid;
  const stride = 2 + cells.reduce((most, { column }) => Math.max(most, column), 0);
  const byIndex = new Map(cells.map((cell) => [cell.row * stride + cell.column, cell]));
  const islands = connectedParts(byIndex, stride, least);

  const outline = (island: Cell[]): Place[][] => {
    const [left, width] = paddedSpan(island.map(({ column }) => column));
    const [top, height] = paddedSpan(island.map(({ row }) => row));
    const own = new Set(island);
    const masses = Array.from({ length: width * height }, (_, i) => {
      const cell = byIndex.get((top + Math.floor(i / width)) * stride + left + (i % width));
      return cell && (cell.mass < least || own.has(cell)) ? cell.mass : 0;
    });
    // Just under the lightest cell, so that the outline has room to go round it.
    const { coordinates } = contours()
      .size([width, height])
      .contour(masses, 0.98 * least);
    return coordinates.flat().map((ring) => {
      const corners = ring.map(([x, y]) => ({ x: left + x, y: top + y }));
      const fewer = simplify(corners, 0.15, true);
      return (fewer.length > 3 ? fewer : corners).map(
        ({ x, y }): Place => [rounded(originM[0] + x * stepM[0]), rounded(originM[1] + y * stepM[1])],
      );
    });
  };
  return { islands, outlinesM: islands.flatMap(outline) };
}

/** The first index and the count that cover these indices, with one to spare at each end. */
function paddedSpan(indices: number[]): [number, number] {
  const first = Math.min(...indices) - 1;
  return [first, Math.max(...indices) + 2 - first];
}

function connectedParts(byIndex: Map<number, Cell>, stride: number, least: number): Cell[][] {
  const steps = [-stride - 1, -stride, -stride + 1, -1, 1, stride - 1, stride, stride + 1];
  const waiting = new Map<number, Cell>();
  for (const [index, cell] of byIndex) if (cell.mass >= least) waiting.set(index, cell);
  const parts: Cell[][] = [];
  for (const [first, seed] of waiting) {
    waiting.delete(first);
    const part = [seed];
    // The loop also visits the cells that it appends.
    for (const { row, column } of part) {
      for (const step of steps) {
        const index = row * stride + column + step;
        const neighbour = waiting.get(index);
        if (neighbour) part.push(neighbour);
        waiting.delete(index);
      }
    }
    parts.push(part);
  }
  return parts;
}
