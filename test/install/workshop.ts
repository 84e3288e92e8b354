import { execFile } from 'node:child_process';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { scratch } from '../support/command';
import { root } from '../support/needs';

/** Runs a program as from a user's shell, without what `npm run` put in the environment. Gives its standard output. */
export async function run(cwd: string, [program, ...args]: string[], more: NodeJS.ProcessEnv = {}): Promise<string> {
  const kept = Object.entries(process.env).filter(([name]) => !/^npm_(?!config_)|^npm_config_local_prefix$/.test(name));
  const PATH = process.env.PATH?.split(':')
    .filter((folder) => !folder.includes('node_modules/.bin'))
    .join(':');
  const env = { ...Object.fromEntries(kept), PATH, ...more };
  return (await promisify(execFile)(program, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout;
}

/** A new repository that holds the working tree, and nothing that git ignores. */
export async function freshClone(): Promise<string> {
  const clone = scratch();
  const files = await run(root, ['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const file of files.split('\0').filter((name) => name && existsSync(join(root, name)))) {
    cpSync(join(root, file), join(clone, file));
  }
  await run(clone, ['git', 'init']);
  await run(clone, ['git', 'add', '.']);
  await run(clone, ['git', '-c', 'user.name=test', '-c', 'user.email=test@localhost', 'commit', '-m', 'Copy']);
  return clone;
}

/**
 * The environment in which better-sqlite3 takes this checkout's binary for its prebuilt one, which users download.
 * Without it, a machine that cannot reach the download compiles SQLite three times over.
 */
export async function prebuiltSqlite(): Promise<NodeJS.ProcessEnv> {
  const [folder, installed] = [scratch(), join(root, 'node_modules/better-sqlite3')];
  const { version } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}.tar.gz`;
  await run(installed, ['tar', '-czhf', join(folder, name), 'build/Release/better_sqlite3.node']);
  return { npm_config_better_sqlite3_local_prebuilds: folder };
}
