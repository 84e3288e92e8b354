import type { ChosenFields } from '../field-names';
import { filledWidth, type Row } from '../tables/cells';

export interface RowShape {
  /** A row must reach every column that is read, but may leave out at its end what most reads lack. */
  minCells: number;
  maxCells: number;
  places: ChosenFields['places'];
}

export function shapeOf(header: string[], places: ChosenFields['places'], unnamedCells = 0): RowShape {
  const { distance, x, y, readCount, power, channelIndex, ...needed } = places;
  if (needed.frequency === undefined && channelIndex !== undefined) needed.frequency = channelIndex;
  const maxCells = header.length === 0 ? Number.POSITIVE_INFINITY : header.length + unnamedCells;
  return { minCells: Math.max(...Object.values(needed)) + 1, maxCells, places };
}

/** Whether the file stops in the middle of its last row, as the row before shows. */
function isCutOff(row: Row, previous: Row | undefined, { minCells, places }: RowShape): boolean {
  if (!row.unfinished) return false;
  if (row.fault !== undefined || row.cells.length < minCells) return true;
  if (!previous) return false;
  const last = row.cells.length - 1;
  const [cell, above] = [row.cells[last], previous.cells[last] ?? ''];
  // These repeat from row to row, and a part of one would pass for another tag, reader, distance or place.
  const repeats = [places.epc, places.reader, places.distance, places.x, places.y].includes(last);
  return cell === '-' || (repeats && cell !== '' && cell !== above && above.startsWith(cell));
}

/** Why a row's cells cannot be trusted to stand under their names. */
export function rowFault(row: Row, previous: Row | undefined, shape: RowShape): string | undefined {
  if (isCutOff(row, previous, shape)) return 'The file is cut off in the middle of this row.';
  if (row.fault !== undefined) return row.fault;
  if (row.cells.length < shape.minCells) {
    return `The row is cut short: it has ${row.cells.length} cells, and needs ${shape.minCells}.`;
  }
  const width = filledWidth(row.cells);
  return width > shape.maxCells ? `The row has ${width} cells, and the header has ${shape.maxCells}.` : undefined;
}

/** A cut inside the last cell leaves a shorter value that is still valid, so this can only be a suspicion. */
export function mayBeCutOff(row: Row, previous: Row | undefined): boolean {
  return row.unfinished === true && row.text.length < (previous?.text.length ?? 0) && !row.text.endsWith('"');
}
