import { messageOf, UserError } from '@tagrange/contract';
import { errorCode } from '../database';

const FAULTS: [code: string, advice: string][] = [
  ['SQLITE_BUSY', 'is locked by another program. Close that program, and try again.'],
  ['SQLITE_FULL', 'is on a full disk. Free some space, and try again.'],
  ['SQLITE_IOERR', 'could not be read or written. Check that its disk is healthy and not full.'],
  ['SQLITE_READONLY', 'is read-only. This user must be able to write to it and to its folder.'],
  ['SQLITE_CANTOPEN', 'cannot be opened. This user must be able to write to it and to its folder.'],
  ['SQLITE_NOTADB', 'is not a tagrange database, and was left as it is. Name another file with --db.'],
  ['SQLITE_CORRUPT', 'is damaged. Restore it from a backup.'],
];

/** npm 12 skips the script that fetches the binary, and a new major version of Node needs another binary. */
const NO_BINARY = /Could not locate the bindings file|NODE_MODULE_VERSION/;
const REBUILD =
  'SQLite is not built for this Node, as happens when npm blocks install scripts: run ' +
  '"npm rebuild -g better-sqlite3 --allow-scripts=better-sqlite3", or in a project ' +
  '"npm pkg set allowScripts.better-sqlite3=true --json" and then "npm rebuild better-sqlite3".';

export function explainSqlite(error: unknown, path: string): unknown {
  if (NO_BINARY.test(messageOf(error))) return new UserError(REBUILD, { cause: error });
  const fault = FAULTS.find(([code]) => errorCode(error).startsWith(code));
  return fault ? new UserError(`The database ${path} ${fault[1]}`, { cause: error }) : error;
}
