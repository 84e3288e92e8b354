/** Runs one measurement by name: `npm run bench -- accuracy`. */
import { readdirSync } from 'node:fs';

const SUFFIX = '.bench.ts';
const names = readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length));
const [name] = process.argv.splice(2, 1);

if (names.includes(name)) {
  await import(`./${name}${SUFFIX}`);
} else {
  console.error(`Usage: npm run bench -- NAME, where NAME is one of: ${names.join(', ')}`);
  process.exitCode = 2;
}
