import { readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeAll, describe, expect, it } from 'vitest';
import manifest from '../../package.json';
import { killChildren, startChild } from '../support/children';
import { scratch } from '../support/command';
import { root } from '../support/needs';
import { until } from '../support/until';
import { freshClone, prebuiltSqlite, run } from './workshop';

const USES_MODEL = `
import { fitWrapped } from 'tagrange/model';
import { fitWrapped as bare } from 'tagrange';

const x = Array.from({ length: 40 }, (_, i) => i / 4);
const fit = fitWrapped({ x, y: x.map((at, i) => (3 * at + 0.1 * Math.sin(i * i) + 1) % (2 * Math.PI)) }, { seed: 1 });
const slope: number = fit.slope.mean;
// @ts-expect-error This line passes only if the types are real.
export const wrong: string = fit.slope.mean;
console.log(JSON.stringify({ slope, same: bare === fitWrapped }));
`;

// As on a server, where npm leaves out development packages unless told otherwise.
const env: NodeJS.ProcessEnv = { NODE_ENV: 'production' };
beforeAll(async () => void Object.assign(env, await prebuiltSqlite()));
afterEach(killChildren);

async function packed(): Promise<string> {
  const clone = await freshClone();
  await run(clone, ['npm', 'pack'], env);
  return join(clone, `tagrange-${manifest.version}.tgz`);
}

describe.each([
  ['the file that npm pack makes', packed],
  ['a git URL', async () => `git+file://${await freshClone()}`],
])('an install from %s', (_, source) => {
  const project = scratch();
  const [command, installed] = ['.bin/tagrange', 'tagrange'].map((path) => join(project, 'node_modules', path));

  beforeAll(async () => {
    writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
    await run(project, ['npm', 'pkg', 'set', 'allowScripts.better-sqlite3=true', '--json']);
    await run(project, ['npm', 'install', '--allow-git=root', await source()], env);
  });

  it('gives its version, writes a config, and migrates a new database', async () => {
    const cwd = scratch();
    expect((await run(cwd, [command, '--version'])).trim()).toBe(manifest.version);
    await run(cwd, [command, 'init']);
    expect(JSON.parse(await run(cwd, [command, 'status', '--json']))).toMatchObject({ reads: 0 });
    expect(readdirSync(cwd)).toEqual(expect.arrayContaining(['tagrange.yaml', 'tagrange.db']));
  });

  it('runs the demo, with its workers and its dashboard', async () => {
    const demo = startChild(command, ['demo', '--json', '--http-port', '0'], { cwd: scratch() });
    const printed = await until('estimates', () => /^\{"simulated".*\}$/m.exec(demo.output())?.[0] ?? demo.hasExited());
    expect(printed, demo.output()).toBeTypeOf('string');
    const { httpUrl, distances } = JSON.parse(printed);
    expect(distances[0].status).toBe('ok');

    const page = await (await fetch(httpUrl)).text();
    const assets = [...page.matchAll(/(?:src|href)="([^"]+\.(?:js|css))[?"]/g)].map(
      ([, path]) => new URL(path, httpUrl),
    );
    expect(assets.length).toBeGreaterThan(0);
    for (const asset of assets) expect((await fetch(asset)).status).toBe(200);
    expect(await demo.stop('SIGINT')).toBe(0);
  });

  it('carries the notices of what the service and the dashboard bundle', () => {
    const notices = readFileSync(join(installed, 'dist/THIRD-PARTY-NOTICES.txt'), 'utf8');
    for (const name of ['kysely', 'mqtt', 'preact']) expect(notices).toMatch(new RegExp(`^${name} \\d`, 'm'));
  });

  it('says in one sentence how to build SQLite, if npm has not', async () => {
    const binary = join(project, 'node_modules/better-sqlite3/build');
    renameSync(binary, `${binary}-away`);
    const failure = await run(scratch(), [command, 'status']).catch((error) => error);
    renameSync(`${binary}-away`, binary);
    expect(failure.stderr).toMatch(/^tagrange: SQLite is not built .*npm rebuild .*\n$/);
  });

  it('offers the model with its types, even with SQLite taken away', async () => {
    writeFileSync(join(project, 'fit.ts'), USES_MODEL);
    await run(project, [join(root, 'node_modules/.bin/tsc'), '--strict', '--module', 'nodenext', 'fit.ts']);
    const sqlite = join(project, 'node_modules/better-sqlite3');
    renameSync(sqlite, `${sqlite}-away`);
    const output = await run(project, ['node', 'fit.js']).finally(() => renameSync(`${sqlite}-away`, sqlite));
    expect(JSON.parse(output)).toEqual({ slope: expect.closeTo(3, 1), same: true });
  });
});

describe('a fresh clone', () => {
  it('sets itself up for the demo and for the tests', async () => {
    const clone = await freshClone();
    expect(await run(clone, ['npm', 'run', 'demo', '--', '--stop-after', '0', '--http-port', '0'], env)).toContain(
      'Truth',
    );
    expect(await run(clone, ['npm', 'test', '--', 'packages/simulator'], env)).toContain('passed');
  });
});
