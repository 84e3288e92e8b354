import { type DecimalMark, findDecimalMark, plainNumber } from '../values/number';
import { COMMENT, filledWidth, isFiller, SEPARATORS, splitCells } from './cells';

export interface Layout {
  /** The column names. Empty if the table has none. */
  header: string[];
  /** The row of units under the names, if there is one. */
  units: string[];
  separator: string;
  decimalMark: DecimalMark | undefined;
  /** How many lines stand before the first row. */
  skippedLines: number;
}

export type HeaderTest = (cells: string[]) => boolean;

const MAX_TITLE_LINES = 200;
const SAMPLED_ROWS = 200;
const UNIT = /^[[(]?(|-|[kmg]?hz|rad(ians?)?|deg(rees?)?|°|c?dbm?|[cm]?m|ft|in|[mµun]?s|utc|hex|units?)[\])]?$/i;

function isNumber(cell: string): boolean {
  return plainNumber(cell) !== null;
}

function cellsOf(line: string, separator: string): string[] {
  return splitCells(line, separator) ?? [];
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? 0;
}

function sampleFrom(lines: string[], first: number): string[] {
  return lines.slice(first, first + SAMPLED_ROWS).filter((line) => !isFiller(line));
}

function usualWidth(rows: string[], separator: string): number {
  return median(rows.map((row) => cellsOf(row, separator).length));
}

type Header = Pick<Layout, 'header' | 'separator' | 'skippedLines'>;

function findNamedHeader(lines: string[], isHeader: HeaderTest): Header | undefined {
  for (const [index, line] of lines.slice(0, MAX_TITLE_LINES).entries()) {
    const rows = sampleFrom(lines, index + 1);
    const fitting = SEPARATORS.map((separator) => ({
      separator,
      header: cellsOf(line.replace(COMMENT, ''), separator),
    }))
      .filter(({ header }) => isHeader(header))
      // Any title splits at its blanks, so the rows have to agree.
      .filter(({ separator, header }) => separator !== ' ' || usualWidth(rows, ' ') === header.length);
    if (fitting.length === 0) continue;
    const { header, separator } = fitting.reduce((best, next) =>
      next.separator !== ' ' && next.header.length > best.header.length ? next : best,
    );
    // ItemTest keeps commas in its header even where its rows have semicolons.
    const misfit = (candidate: string): number => Math.abs(usualWidth(rows, candidate) - header.length);
    const rowSeparator = [';', '\t'].find(
      (other) => misfit(other) <= 1 && misfit(other) < misfit(separator) && usualWidth(rows, other) > 1,
    );
    return { header, separator: rowSeparator ?? separator, skippedLines: index + 1 };
  }
  return undefined;
}

/** The rows start at the first line of the usual width with a number, and the line above may name them. */
function findAnyHeader(lines: string[]): Header {
  const sample = sampleFrom(lines, 0);
  const separator = SEPARATORS.find((candidate) => usualWidth(sample, candidate) > 1) ?? SEPARATORS[0];
  const filled = (line: string): string[] => cellsOf(line, separator).filter((cell) => cell !== '');
  const numbers = median(sample.map((line) => filled(line).filter(isNumber).length));
  const isRow = (line: string): boolean =>
    !isFiller(line) && filled(line).filter(isNumber).length >= Math.max(1, numbers);
  const found = lines.findIndex(isRow);
  const first = found < 0 ? lines.length : found;
  const above = lines.slice(0, first).findLastIndex((line) => !isFiller(line) && !filled(line).some(isNumber));
  if (above < 0) return { header: [], separator, skippedLines: 0 };
  // Under a single name, a comma can only be a decimal mark.
  const header = cellsOf(lines[above], separator);
  const isOneColumn =
    header.length === 1 && separator === ',' && !header[0].includes(' ') && /^[+-]?\d+,\d+$/.test(lines[first] ?? '');
  if (isOneColumn) return { header, separator: SEPARATORS[0], skippedLines: above + 1 };
  const namesAll = found < 0 || filledWidth(header) >= filledWidth(cellsOf(lines[first], separator));
  return { header: namesAll ? header : [], separator, skippedLines: above + 1 };
}

/** Finds the table in a file's first lines. `isHeader` knows the wanted names, and so sees past any title. */
export function findLayout(lines: string[], isHeader?: HeaderTest): Layout {
  const found = (isHeader && findNamedHeader(lines, isHeader)) ?? findAnyHeader(lines);
  const below = cellsOf(lines[found.skippedLines] ?? '', found.separator);
  const units = filledWidth(below) > 0 && below.every((cell) => UNIT.test(cell)) ? below : [];
  const skippedLines = found.skippedLines + (units.length > 0 ? 1 : 0);
  const mark = findDecimalMark(sampleFrom(lines, skippedLines).flatMap((row) => cellsOf(row, found.separator)));
  // Between commas, a point is never taken for a thousands mark.
  return { ...found, units, skippedLines, decimalMark: mark === ',' && found.separator === ',' ? undefined : mark };
}
