/** Reruns the paper's experiments and redraws docs/figures: `npm run bench -- experiments [PART...]`. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { figure, type Panel } from '@tagrange/plots';
import { fitExample, gapExample } from './model/examples';
import { labExperiment, labGroups } from './model/lab';
import { logExperiment } from './model/log-experiment';

const PARTS: Record<string, () => Panel[] | Promise<Panel[]>> = {
  example: fitExample,
  'wrap-number': gapExample,
  log: () => logExperiment(false),
  'log-gaps': () => logExperiment(true),
  hierarchical: async () => {
    const groups = await labGroups();
    return groups.length > 0 ? labExperiment(groups) : [];
  },
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (names.some((name) => !Object.hasOwn(PARTS, name))) {
  console.error(`The parts are ${Object.keys(PARTS).join(', ')}.`);
  process.exit(2);
}
for (const name of names) {
  console.log(`\n${name}`);
  const panels = await PARTS[name]();
  if (panels.length === 0) continue;
  const layout = panels.length === 3 ? { columns: 3, panelWidthPx: 380 } : {};
  writeFileSync(join(import.meta.dirname, `../docs/figures/${name}.svg`), figure(panels, layout));
}
