import type { Read } from '@tagrange/contract';
import { toPlainCsvRow } from '@tagrange/readers';
import { tagrange } from './command';

/** The rows that `export` prints, sorted, to compare with `rowsOf`. */
export async function exportedRows(database: string): Promise<string[]> {
  const { code, stdout, stderr } = await tagrange(['export', '--db', database]);
  if (code !== 0) throw new Error(`export failed: ${stderr}`);
  return stdout.trim().split('\n').slice(1).sort();
}

export function rowsOf(reads: Read[]): string[] {
  return reads.map(toPlainCsvRow).sort();
}
