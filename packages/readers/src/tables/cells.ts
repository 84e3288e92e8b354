export interface Row {
  line: number;
  text: string;
  /** Trimmed and unquoted. Empty if the row has a fault. */
  cells: string[];
  /** Why the row could not be split. */
  fault?: string;
  /** The file ends in this row, with no line end. */
  unfinished?: boolean;
}

/** Space stands for any run of blanks. */
export const SEPARATORS = ['\t', ';', ',', '|', ' '];

function closingQuote(line: string, from: number): number {
  let at = line.indexOf('"', from);
  while (at >= 0 && line[at + 1] === '"') at = line.indexOf('"', at + 2);
  return at;
}

function splitUnquoted(line: string, separator: string): string[] {
  const cells: string[] = [];
  let from = 0;
  for (let to = line.indexOf(separator); to >= 0; to = line.indexOf(separator, from)) {
    cells.push(line.slice(from, to).trim());
    from = to + separator.length;
  }
  cells.push(line.slice(from).trim());
  return cells;
}

/**
 * One line's trimmed cells, or null if a quote is left open or is followed by more text.
 * CSV libraries read on past an open quote, so that one damaged row would take the next ones with it.
 */
export function splitCells(text: string, separator: string): string[] | null {
  const line = separator === ' ' ? text.trim().replace(/\s+/g, ' ') : text;
  if (!line.includes('"')) return splitUnquoted(line, separator);
  const cells: string[] = [];
  for (let from = 0; from <= line.length; ) {
    while (line[from] === ' ') from += 1;
    const quoted = line[from] === '"';
    const close = quoted ? closingQuote(line, from + 1) : from;
    if (close < 0) return null;
    const next = line.indexOf(separator, close);
    const end = next < 0 ? line.length : next;
    if (quoted && line.slice(close + 1, end).trim() !== '') return null;
    cells.push((quoted ? line.slice(from + 1, close).replaceAll('""', '"') : line.slice(from, end)).trim());
    from = end + 1;
  }
  return cells;
}

/** The number of cells, not counting empty ones at the end. */
export function filledWidth(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell !== '') + 1;
}

export const COMMENT = /^\s*(#|\/\/)+\s*/;

/** Blank lines, rows of bare separators, comments and code fences. */
export function isFiller(line: string): boolean {
  return /^(?:[\s,;|"\0\cZ]*$|\s*"?(?:#(?=\s|#|$)|\/\/|```))/.test(line);
}
