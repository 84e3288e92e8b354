import { type DecimalMark, findDecimalMark, plainNumber } from '../values/number';
import { COMMENT, filledWidth, isFiller, SEPARATORS, splitCells } from './cells';
import { type PrefaceLine, sortPreface } from './preface';

export interface Layout {
  /** The column names. Empty if the table has none. */
  header: string[];
  /** The row of units under the names, if there is one. */
  units: string[];
  separator: string;
  decimalMark: DecimalMark | undefined;
  /** How many lines stand before the first row. */
  skippedLines: number;
  /** What the lines above the header are, by line from 0. */
  preface: Map<number, PrefaceLine>;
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

/** A spreadsheet that saves a comment line again may quote it as one cell. */
function uncommented(line: string): string {
  return (/^"((?:#|\/\/)[^"]*)"[,;\s]*$/.exec(line)?.[1] ?? line).replace(COMMENT, '');
}

/** ItemTest keeps commas in its header even where its rows have semicolons. */
function rowSeparator(rows: string[], header: string[], headerSeparator: string): string {
  const misfit = (separator: string): number => Math.abs(usualWidth(rows, separator) - header.length);
  const fitsBetter = (other: string): boolean =>
    usualWidth(rows, other) > 1 && misfit(other) <= 1 && misfit(other) < misfit(headerSeparator);
  return [';', '\t', ','].find(fitsBetter) ?? headerSeparator;
}

function findNamedHeader(lines: string[], isHeader: HeaderTest): Header | undefined {
  // Any number of rows may stand above the header, and only lines of words count towards the limit.
  const candidates = [...lines.entries()].filter(
    ([index, line]) => index < MAX_TITLE_LINES || !/[,;|\t]\s*"?-?\d/.test(line),
  );
  for (const [index, line] of candidates.slice(0, 2 * MAX_TITLE_LINES)) {
    const rows = sampleFrom(lines, index + 1);
    const fitting = SEPARATORS.map((separator) => ({ separator, header: cellsOf(uncommented(line), separator) }))
      .filter(({ header }) => isHeader(header))
      // Any title splits at its blanks, so the rows have to agree.
      .filter(({ separator, header }) => separator !== ' ' || usualWidth(rows, ' ') === header.length);
    if (fitting.length === 0) continue;
    const { header, separator } = fitting.reduce((best, next) =>
      next.separator !== ' ' && next.header.length > best.header.length ? next : best,
    );
    return { header, separator: rowSeparator(rows, header, separator), skippedLines: index + 1 };
  }
  return undefined;
}

function isUnitsRow(cells: string[]): boolean {
  return filledWidth(cells) > 0 && cells.every((cell) => UNIT.test(cell));
}

/** The rows start at the first line with the usual count of numbers, and a line above may name them. */
function findAnyHeader(lines: string[]): Header {
  const sample = sampleFrom(lines, 0);
  const separator = SEPARATORS.find((candidate) => usualWidth(sample, candidate) > 1) ?? SEPARATORS[0];
  const cellsAt = (index: number): string[] => (isFiller(lines[index] ?? '') ? [] : cellsOf(lines[index], separator));
  const numbersIn = (cells: string[]): number => cells.filter(isNumber).length;
  const isWords = (index: number): boolean => cellsAt(index).length > 0 && numbersIn(cellsAt(index)) === 0;
  const usual = Math.max(1, median(sample.map((line) => numbersIn(cellsOf(line, separator)))));
  const found = lines.findIndex((_, index) => numbersIn(cellsAt(index)) >= usual);
  const first = found < 0 ? lines.length : found;
  let above = lines.slice(0, first).findLastIndex((_, index) => isWords(index));
  // A row that has an EPC of letters alone, and no numbers, is no header.
  if (above < 0 || cellsAt(above).every((cell) => /^([\da-f]{4,})?$/i.test(cell)))
    return { header: [], separator, skippedLines: 0 };
  if (isUnitsRow(cellsAt(above)) && isWords(above - 1)) above -= 1;
  const header = cellsAt(above);
  // Under a single name, a comma can only be a decimal mark.
  if (header.length === 1 && !header[0].includes(' ') && /^[+-]?\d+,\d+$/.test(lines[first] ?? '')) {
    return { header, separator: SEPARATORS[0], skippedLines: above + 1 };
  }
  const namesAll = header.length >= filledWidth(cellsAt(first));
  return { header: namesAll ? header : [], separator, skippedLines: above + 1 };
}

/** Finds the table in a file's first lines. `isHeader` knows the wanted names, and so sees past any title. */
export function findLayout(lines: string[], isHeader?: HeaderTest): Layout {
  const found = (isHeader && findNamedHeader(lines, isHeader)) ?? findAnyHeader(lines);
  const below = cellsOf(lines[found.skippedLines] ?? '', found.separator);
  const units = isUnitsRow(below) ? below : [];
  const skippedLines = found.skippedLines + (units.length > 0 ? 1 : 0);
  const rows = sampleFrom(lines, skippedLines).map((row) => cellsOf(row, found.separator));
  const mark = findDecimalMark(rows.flat());
  const above = lines.slice(0, found.skippedLines - (found.header.length > 0 ? 1 : 0));
  // A sort can put the header last, and then the lines just above it show the shape of a row.
  const pattern = rows.length > 0 ? rows : sampleFrom(above, 0).map((row) => cellsOf(row, found.separator));
  const preface = sortPreface(above, pattern, found.separator);
  // Between commas, a point is never taken for a thousands mark.
  return {
    ...found,
    units,
    skippedLines,
    preface,
    decimalMark: mark === ',' && found.separator === ',' ? undefined : mark,
  };
}
