import type { Progress } from '@tagrange/contract';
import type { GlobalOptions } from './options';

/** Prints the value as JSON under `--json`, and otherwise the text for people. */
export function print(options: GlobalOptions, value: unknown, text: () => string): void {
  process.stdout.write(`${options.json ? JSON.stringify(value) : text()}\n`);
}

/** A plain table. Control characters in a cell are shown, so that a name cannot drive the terminal. */
export function table(head: string[], rows: (string | number)[][]): string {
  const lines = [head, ...rows].map((row) => row.map((cell) => String(cell).replace(/\p{Cc}/gu, '\uFFFD')));
  const widths = head.map((_, column) => lines.reduce((width, line) => Math.max(width, line[column].length), 0));
  return lines
    .map((line) =>
      line
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

/** A bar on standard error, drawn only on a terminal and erased when the work is done. */
export function progressBar(label: string): Progress {
  const WIDTH = 30;
  let drawn = -1;
  return (done: number, total: number): void => {
    const percent = total > 0 ? Math.min(100, Math.floor((100 * done) / total)) : 100;
    if (!process.stderr.isTTY || percent === drawn) return;
    drawn = percent;
    const bar = '█'.repeat(Math.round((WIDTH * percent) / 100)).padEnd(WIDTH, '░');
    process.stderr.write(percent === 100 ? '\r\x1b[K' : `\r${label} ${bar} ${percent}%\x1b[K`);
  };
}
