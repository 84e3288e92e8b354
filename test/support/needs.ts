import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';

export const root = resolve(import.meta.dirname, '../..');
export const dataDir = resolve(root, process.env.TAGRANGE_DATA ?? '../shared/data');

/**
 * For `describe.skipIf(lacks(...))`. Says what is missing, and fails in CI, where nothing may be skipped.
 * The quick tests go without every service.
 */
export function lacks(what: string, present: unknown): boolean {
  if (process.env.TAGRANGE_QUICK) return true;
  if (present) return false;
  if (process.env.CI) throw new Error(`CI needs ${what}.`);
  process.stderr.write(`SKIPPING tests that need ${what}.\n`);
  return true;
}

export function lacksRealData(): boolean {
  return lacks(`the real recordings in ${dataDir} (set TAGRANGE_DATA)`, existsSync(join(dataDir, 'lab.csv')));
}

/** The full path of a program on PATH or in /usr/sbin, where Debian keeps servers. */
export function findProgram(name: string): string | undefined {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}
