/** Writes the declarations of `tagrange/model`. */
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export function writeModelTypes(folder) {
  const flags = ['--project', 'packages/model/tsconfig.types.json', '--outDir', folder];
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...flags], { stdio: ['ignore', 2, 2] });

  // The source leaves out file extensions, which a user's compiler demands when it resolves as Node does.
  for (const name of readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.d.ts'))) {
    const file = join(folder, name);
    const complete = (path) => (existsSync(join(dirname(file), `${path}.d.ts`)) ? `${path}.js` : `${path}/index.js`);
    writeFileSync(file, readFileSync(file, 'utf8').replace(/(?<=(?:from |import\()['"])\.[^'"]*/g, complete));
  }
}
