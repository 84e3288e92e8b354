import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { bin } from '../../test/support/command';

/** For `parseArgs`: `--beside FOLDER` names another checkout, set up already, to measure in the same run. */
export const BESIDE = { beside: { type: 'string' } } as const;

/** Measures this checkout's command, after the other's if there is one, and prints a column for each. */
export async function compare(
  beside: string | undefined,
  measure: (bin: string) => Promise<Record<string, number | string>>,
): Promise<void> {
  const other = beside && resolve(beside, 'bin/tagrange.js');
  if (other && !existsSync(other)) throw new Error(`${beside} is not a checkout of tagrange.`);
  const rows: Record<string, Record<string, number | string>> = {};
  for (const [name, command] of Object.entries({ ...(other && { beside: other }), 'this checkout': bin })) {
    for (const [row, value] of Object.entries(await measure(command))) rows[row] = { ...rows[row], [name]: value };
  }
  console.table(rows);
}
