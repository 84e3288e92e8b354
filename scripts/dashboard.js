import { copyFileSync, cpSync } from 'node:fs';
import { build } from 'esbuild';

const FONT = 'apps/dashboard/node_modules/@fontsource-variable/inter/files/inter-latin-wght-normal.woff2';

/** Builds the web page into `outdir`, and returns the files that went into it. */
export async function buildDashboard(outdir) {
  const { metafile } = await build({
    entryPoints: ['apps/dashboard/src/main.tsx', { in: 'apps/dashboard/src/styles/index.css', out: 'main' }],
    outdir,
    bundle: true,
    minify: true,
    format: 'esm',
    target: ['chrome111', 'firefox121', 'safari16.4'],
    external: ['*.woff2'],
    logLevel: 'warning',
    metafile: true,
  });
  cpSync('apps/dashboard/static', outdir, { recursive: true });
  copyFileSync(FONT, `${outdir}/inter.woff2`);
  return [...Object.keys(metafile.inputs), FONT];
}
