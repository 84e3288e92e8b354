import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { findProgram, lacks } from './needs';
import { freePort } from './ports';

const DEBIAN_FOLDER = '/usr/lib/postgresql';

function findServerProgram(name: string): string | undefined {
  const versions = existsSync(DEBIAN_FOLDER) ? readdirSync(DEBIAN_FOLDER) : [];
  const paths = versions.map((version) => join(DEBIAN_FOLDER, version, 'bin', name));
  return paths.find((path) => existsSync(path)) ?? findProgram(name);
}

export function lacksPostgres(): boolean {
  return lacks('a PostgreSQL server (initdb and postgres)', findServerProgram('initdb'));
}

/** PostgreSQL refuses to run as root. */
function serverUser(): { uid: number; gid: number } | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const id = (flag: string): number => Number(execFileSync('id', [flag, 'postgres']));
  return { uid: id('-u'), gid: id('-g') };
}

/** Runs one statement on a connection of its own. */
export async function queryPostgres(url: string, text: string): Promise<pg.QueryResultRow[]> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(text)).rows;
  } finally {
    await client.end();
  }
}

export interface Postgres {
  /** The URL of a new, empty database. */
  createDatabase(): Promise<string>;
  stop(): Promise<void>;
}

/** A cluster of its own on loopback. It syncs to disk only if `durable`, which a benchmark should ask for. */
export async function startPostgres({ durable = false } = {}): Promise<Postgres> {
  const folder = mkdtempSync(join(tmpdir(), 'tagrange-postgres-'));
  const user = serverUser();
  if (user) chownSync(folder, user.uid, user.gid);
  const options = { ...user, cwd: folder, stdio: 'ignore' as const };
  const init = ['-D', folder, '-U', 'tagrange', '-A', 'trust', '-E', 'UTF8', '--no-locale', '--no-sync'];
  await once(spawn(String(findServerProgram('initdb')), init, options), 'exit');

  const port = await freePort();
  const flags = ['-D', folder, '-h', '127.0.0.1', '-p', String(port), '-k', '', ...(durable ? [] : ['-F'])];
  const server = spawn(String(findServerProgram('postgres')), flags, options);
  const exited = once(server, 'exit');
  const quit = (): void => void server.kill('SIGQUIT');
  process.on('exit', quit);

  const urlOf = (name: string): string => `postgres://tagrange@127.0.0.1:${port}/${name}`;
  while (!(await queryPostgres(urlOf('postgres'), 'select 1').catch(() => null))) {
    if (server.exitCode !== null) throw new Error(`PostgreSQL did not start in ${folder}.`);
    await sleep(50);
  }
  let databases = 0;
  return {
    async createDatabase(): Promise<string> {
      const name = `site${++databases}`;
      await queryPostgres(urlOf('postgres'), `create database ${name}`);
      return urlOf(name);
    },
    async stop(): Promise<void> {
      process.off('exit', quit);
      quit();
      await exited;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
