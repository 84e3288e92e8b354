import { UserError } from '@tagrange/contract';
import { parseNumber, readTable, type Table } from '@tagrange/readers/tables';

/** Reads the named columns of numbers. A file with just that many columns may name them otherwise, or not at all. */
export async function readColumns(path: string, names: string[], encoding?: string): Promise<number[][]> {
  const isHeader = (cells: string[]): boolean => names.every((name) => findColumn(cells, name) >= 0);
  const table = await readTable(path, { isHeader, encoding });
  const columns = names.map((): number[] => []);
  let places: number[] | undefined;
  for await (const rows of table.rows()) {
    for (const { line, cells, fault } of rows) {
      if (fault !== undefined) throw new UserError(`${path}, line ${line}: ${fault}`);
      const width = cells.findLastIndex((cell) => cell !== '') + 1;
      places ??= placesOf(names, table, width, path);
      if (width > Math.max(table.header.length, names.length)) {
        throw new UserError(`${path}, line ${line}: there are more cells than columns. Check its separators.`);
      }
      for (const [i, place] of places.entries()) {
        const cell = cells[place] ?? '';
        const value = parseNumber(cell, table.decimalMark);
        if (!Number.isFinite(value)) {
          const found = cell === '' ? 'missing' : `${JSON.stringify(cell.slice(0, 40))}, which is not a finite number`;
          throw new UserError(`${path}, line ${line}: ${names[i]} is ${found}. Correct or remove the row.`);
        }
        columns[i].push(value);
      }
    }
  }
  if (places === undefined) throw new UserError(`${path} has no rows of numbers. It needs ${names.join(' and ')}.`);
  return columns;
}

/** The bare name wins over one with a unit, such as `y (rad)` or `x_mhz`. */
function findColumn(header: string[], name: string): number {
  const plain = header.map((cell) => cell.normalize('NFKC').trim().toLowerCase());
  const exact = plain.indexOf(name);
  return exact >= 0 ? exact : plain.findIndex((cell) => new RegExp(`^${name}(_[a-z]+| ?[[(].*[\\])])$`).test(cell));
}

function placesOf(names: string[], { header }: Table, width: number, path: string): number[] {
  const named = names.map((name) => findColumn(header, name));
  if (!named.includes(-1)) return named;
  const isInOrder = named.every((place, i) => place < 0 || place === i);
  if (width === names.length && isInOrder) return names.map((_, i) => i);
  const found =
    header.length > 0 ? `its columns are ${JSON.stringify(header.slice(0, 8))}` : `its rows have ${width} cells`;
  throw new UserError(`${path} needs a header row that names ${names.join(' and ')}, but ${found}.`);
}
