/** Files that were joined end to end have a header for each part, and those may differ. */

import type { Row } from './cells';
import type { HeaderTest, Layout } from './layout';

const HAS_NUMBER = /(^|[,;|\s"])[-+]?\d/;

/** Makes the function that puts each row's cells in the order of the first header, and gives null for a header. */
export function headerFollower({ header }: Layout, isHeader?: HeaderTest): (row: Row) => Row | null {
  let places: number[] | undefined;
  let fault: string | undefined;
  let width = header.length;

  function follow({ cells, line }: Row): void {
    const names = cells.map((name) => name.toLowerCase());
    const found = header.map((name) => names.indexOf(name.toLowerCase()));
    const missing = header.find((name, column) => name !== '' && found[column] < 0);
    fault =
      missing &&
      `The header in line ${line} has no column "${missing}", as the first has. Import that part as a file of its own.`;
    places = found.every((place, column) => place === column) ? undefined : found;
    width = cells.length;
  }

  return (row) => {
    if (header.length === 0) return row;
    if (header.every((name, column) => name === row.cells[column])) {
      [places, fault] = [undefined, undefined];
      return null;
    }
    if (isHeader && !HAS_NUMBER.test(row.text) && isHeader(row.cells)) {
      follow(row);
      return null;
    }
    if (row.fault || !(fault || places)) return row;
    if (fault || !places) return { ...row, cells: [], fault };
    if (row.cells.length !== width)
      return { ...row, cells: [], fault: `The row has ${row.cells.length} cells, and its header has ${width}.` };
    return { ...row, cells: places.map((place) => row.cells[place] ?? '') };
  };
}
