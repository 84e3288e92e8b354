import type { Progress } from '@tagrange/contract';
import { MAX_LINE_LENGTH } from '../limits';
import { openTextFile, type TextFile } from '../text/file';
import { LINE_END, lineBatches } from '../text/lines';
import { isFiller, type Row, splitCells } from './cells';
import { headerFollower } from './later-header';
import { findLayout, type HeaderTest, type Layout } from './layout';

export interface Table extends Omit<Layout, 'skippedLines'> {
  /** Streams the rows in batches, from the start at each call, without blank rows, comments and repeated headers. */
  rows(onProgress?: Progress): AsyncGenerator<Row[]>;
}

/** A quoted cell may run over this many lines. */
const MAX_ROW_LINES = 20;
const STRAY = 'The row stands above the header, and its cells are not like those below it.';

/** The row that begins at `lines[at]`, and how many lines it takes. */
function rowAt(lines: string[], at: number, line: number, layout: Layout): [Row, number] {
  const text = lines[at];
  if (text.length > MAX_LINE_LENGTH) {
    return [{ line, text, cells: [], fault: `The row is longer than the limit of ${MAX_LINE_LENGTH} characters.` }, 1];
  }
  const cells = splitCells(text, layout.separator);
  if (cells) return [{ line, text, cells }, 1];
  let joined = text;
  for (let count = 2; count <= MAX_ROW_LINES && at + count <= lines.length; count++) {
    const next = lines[at + count - 1];
    if (layout.header.length > 1 && splitCells(next, layout.separator)?.length === layout.header.length) break;
    joined += `\n${next}`;
    const whole = splitCells(joined, layout.separator);
    if (whole?.length === layout.header.length) return [{ line, text: joined, cells: whole }, count];
  }
  return [{ line, text, cells: [], fault: 'The row has a quote that is not closed.' }, 1];
}

async function* rowBatches(
  file: TextFile,
  layout: Layout,
  isHeader?: HeaderTest,
  onProgress?: Progress,
): AsyncGenerator<Row[]> {
  const underHeader = headerFollower(layout, isHeader);
  let waiting: string[] = [];
  let linesDone = 0;
  function takeRows(linesKept: number): Row[] {
    const rows: Row[] = [];
    let at = 0;
    while (at < waiting.length - linesKept) {
      const kind = linesDone + at < layout.skippedLines ? (layout.preface.get(linesDone + at) ?? 'title') : 'row';
      if (kind === 'stray') rows.push({ line: linesDone + at + 1, text: waiting[at], cells: [], fault: STRAY });
      if (kind !== 'row' || isFiller(waiting[at])) {
        at += 1;
        continue;
      }
      const [row, lines] = rowAt(waiting, at, linesDone + at + 1, layout);
      at += lines;
      if (at === waiting.length) row.unfinished = true;
      const placed = underHeader(row);
      if (placed) rows.push(placed);
    }
    linesDone += at;
    waiting = waiting.slice(at);
    return rows;
  }
  for await (const lines of lineBatches(file.chunks(onProgress))) {
    waiting = waiting.concat(lines);
    yield takeRows(MAX_ROW_LINES);
  }
  yield takeRows(0);
}

export function tableIn(file: TextFile, isHeader?: HeaderTest): Table {
  const lines = file.head.split(LINE_END).map((line) => line.slice(0, MAX_LINE_LENGTH));
  const layout = findLayout(lines, isHeader);
  return { ...layout, rows: (onProgress) => rowBatches(file, layout, isHeader, onProgress) };
}

/**
 * Opens a table in any encoding, separator and decimal mark, under any title rows. Throws a UserError if the file is
 * missing, empty or not text. Without a header that `isHeader` accepts, it takes the line above the numbers, if any.
 *
 *     const table = await readTable('train.csv', { isHeader: (names) => names.includes('x') });
 *     for await (const rows of table.rows()) for (const { cells } of rows) parseNumber(cells[0], table.decimalMark);
 */
export async function readTable(
  path: string,
  options: { isHeader?: HeaderTest; encoding?: string } = {},
): Promise<Table> {
  return tableIn(await openTextFile(path, options.encoding), options.isHeader);
}
