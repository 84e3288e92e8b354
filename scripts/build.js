/** Bundles the workspace into dist/, so that an install runs the versions that the lock file tested. */
import { rmSync } from 'node:fs';
import { build } from 'esbuild';
import { buildDashboard } from './dashboard.js';
import { writeModelTypes } from './model-types.js';
import { writeNotices } from './notices.js';

rmSync('dist', { recursive: true, force: true });

const service = await build({
  entryPoints: {
    cli: 'apps/cli/src/main.ts',
    'site-worker': 'packages/site/src/jobs/worker.ts',
    'store-worker': 'packages/store/src/commit-thread/worker.ts',
    model: 'packages/model/src/index.ts',
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  // These load native code or files of their own.
  external: ['better-sqlite3', 'piscina', 'pg-native'],
  // Bundled CommonJS packages call require.
  banner: {
    js: "import { createRequire as bundleRequire } from 'node:module'; const require = bundleRequire(import.meta.url);",
  },
  logLevel: 'warning',
  metafile: true,
});

const dashboardInputs = await buildDashboard('dist/dashboard');

writeModelTypes('dist/types');
writeNotices([...Object.keys(service.metafile.inputs), ...dashboardInputs], 'dist/THIRD-PARTY-NOTICES.txt');
