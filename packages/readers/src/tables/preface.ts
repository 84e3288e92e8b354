/** The lines above a table's header. A logger that is restarted, or a sort in a spreadsheet, can leave rows there. */
import { plainNumber } from '../values/number';
import { filledWidth, isFiller, splitCells } from './cells';

/** A `row` is like those below the header. A `stray` holds data of some other shape. */
export type PrefaceLine = 'title' | 'row' | 'stray';

const LONG_HEX = /^(b')?(?=.*\d)[\dA-F]{4}([ -]?[\dA-F]{2,4})*'?$/i;

function isNumber(cell: string): boolean {
  return plainNumber(cell) !== null;
}

function isValue(cell: string): boolean {
  return isNumber(cell) || (cell.length < 200 && LONG_HEX.test(cell.replace(/[ -]/g, '').slice(0, 24)));
}

/** By line from 0, leaving out blank lines and comments. `below` are the cells of the first rows under the header. */
export function sortPreface(lines: string[], below: string[][], separator: string): Map<number, PrefaceLine> {
  const width = below.map(({ length }) => length).sort((a, b) => a - b)[below.length >> 1] ?? 0;
  const isMostly = (column: number, test: (cell: string) => boolean): boolean =>
    below.filter((cells) => test(cells[column] ?? '')).length > below.length / 2;
  const numeric = Array.from({ length: width }, (_, column) => column).filter((column) => isMostly(column, isNumber));
  function sort(line: string): PrefaceLine {
    const cells = splitCells(line, separator) ?? [];
    const isAlike = cells.length === width && numeric.length > 0 && numeric.every((column) => isValue(cells[column]));
    if (isAlike && filledWidth(cells) > 1) return 'row';
    const values = cells.filter(isValue).length;
    return values >= 2 && values >= cells.filter(Boolean).length / 2 && separator !== ' ' ? 'stray' : 'title';
  }
  return new Map(lines.flatMap((line, at) => (isFiller(line) ? [] : [[at, sort(line)]])));
}
