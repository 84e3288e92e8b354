/** Installs and builds, each only when its inputs have changed. Needs nothing but Node and npm. */
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const PNPM = 'pnpm@10.34.10';
process.chdir(join(import.meta.dirname, '..'));

function filesUnder(folder) {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => name !== 'node_modules' && name !== 'test')
    .flatMap((entry) => (entry.isDirectory() ? filesUnder(join(folder, entry.name)) : [join(folder, entry.name)]));
}

function step(label, stamp, inputs, [program, ...args]) {
  const hash = createHash('sha256').update(process.versions.modules);
  for (const file of inputs) hash.update(file).update(readFileSync(file));
  const digest = hash.digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;

  console.error(label);
  const { status } = spawnSync(program, args, {
    // Standard output stays clear for the command that follows.
    stdio: ['ignore', 2, 2],
    env: { JOBS: 'max', ...process.env },
    shell: process.platform === 'win32',
  });
  if (status !== 0) {
    console.error('Set-up failed; the cause is printed above.');
    process.exit(1);
  }
  writeFileSync(stamp, digest);
}

const manifests = ['package.json', 'pnpm-lock.yaml', 'pnpm-workspace.yaml'];
step('Installing packages. Compiling SQLite can take three minutes.', 'node_modules/.installed', manifests, [
  ...['npx', '-y', PNPM, 'install', '--frozen-lockfile', '--config.confirmModulesPurge=false'],
]);
const sources = ['apps', 'packages', 'migrations', 'scripts'].flatMap(filesUnder);
step('Building.', 'dist/.built', [...manifests, ...sources], ['node', 'scripts/build.js']);
