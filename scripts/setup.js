/**
 * Installs and builds, each only when its inputs have changed. Needs nothing but Node and npm.
 * It is also the package's `prepare` script, so that packing a fresh clone or installing from git builds it.
 */
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const PNPM = ['npx', '-y', 'pnpm@10.34.10'];
/** npm hands its own flags to scripts. These, meant for the command that the user typed, would misdirect ours. */
const OUTER_FLAGS =
  /^npm_config_(global|location|dry_run|omit|only|production|force|json|package|call|ignore_scripts)$/i;

/** Shows what the program printed only if it fails. */
function run([program, ...args]) {
  const inherited = Object.entries(process.env).filter(([name]) => !OUTER_FLAGS.test(name));
  const { status, output, error } = spawnSync(program, args, {
    stdio: ['ignore', 'pipe', 'pipe'],
    maxBuffer: 2 ** 28,
    env: { JOBS: 'max', ...Object.fromEntries(inherited), TAGRANGE_IN_SETUP: '1' },
    shell: process.platform === 'win32',
  });
  if (status === 0) return;
  // Standard output stays clear for the command that follows.
  console.error(error?.message ?? output.join(''));
  console.error('Set-up failed; the cause is printed above.');
  process.exit(1);
}

function filesUnder(folder) {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => name !== 'node_modules' && name !== 'test')
    .flatMap((entry) => (entry.isDirectory() ? filesUnder(join(folder, entry.name)) : [join(folder, entry.name)]));
}

/** Does the work unless the stamp shows that it was done with these inputs and this version of Node. */
function step(label, stamp, inputs, work) {
  const hash = createHash('sha256').update(process.versions.modules);
  for (const file of inputs) hash.update(file).update(readFileSync(file));
  const digest = hash.digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  console.error(label);
  work();
  writeFileSync(stamp, digest);
}

function install(...flags) {
  run([...PNPM, 'install', '--frozen-lockfile', '--prod=false', '--config.confirmModulesPurge=false', ...flags]);
}

function installWithSqlite() {
  install();
  // pnpm does not notice a binary that packing skipped, or that was built for another version of Node.
  const { status } = spawnSync(process.execPath, ['-e', "new (require('better-sqlite3'))(':memory:')"]);
  if (status !== 0) run([...PNPM, 'rebuild', 'better-sqlite3']);
}

function setUp() {
  process.chdir(join(import.meta.dirname, '..'));
  const manifests = ['package.json', 'pnpm-lock.yaml', 'pnpm-workspace.yaml'];
  const isPrepare = process.env.npm_lifecycle_event === 'prepare';
  const pnpmHasInstalled = isPrepare && /pnpm[^/\\]*$/.test(process.env.npm_execpath ?? '');
  // npm packs a git dependency from a clone in its cache. Bundling does not need SQLite compiled, which is also why
  // package.json's allowScripts keeps npm from compiling it in a clone. Projects that depend on us are not affected.
  const isPacking = ['pack', 'publish'].includes(process.env.npm_command) || /git-clone\w+$/.test(process.cwd());

  if (isPrepare && isPacking && !pnpmHasInstalled) {
    step('Installing packages.', 'node_modules/.fetched', manifests, () => install('--ignore-scripts'));
  } else if (!pnpmHasInstalled) {
    const label = 'Installing packages. Compiling SQLite can take three minutes.';
    step(label, 'node_modules/.installed', manifests, installWithSqlite);
  }
  const sources = ['apps', 'packages', 'migrations', 'config', 'scripts'].filter(existsSync).flatMap(filesUnder);
  step('Building.', 'dist/.built', [...manifests, ...sources], () => run(['node', 'scripts/build.js']));
}

// The install that this script starts runs `prepare` in its turn.
if (!process.env.TAGRANGE_IN_SETUP) setUp();
