import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fitHierarchical, type Group } from '@tagrange/model';
import type { Panel } from '@tagrange/plots';
import { readTable } from '@tagrange/readers/tables';
import { dataDir } from '../../test/support/needs';

/** The paper's recording as phase against MHz, one group for each distance. None if it is not at hand. */
export async function labGroups(): Promise<Group[]> {
  const path = join(dataDir, 'lab.csv');
  if (!existsSync(path)) {
    console.log(`Skipping the lab data: there is no ${path} (set TAGRANGE_DATA).`);
    return [];
  }
  const table = await readTable(path);
  const columns = ['distance_m', 'frequency_mhz', 'phase_rad'].map((name) => table.header.indexOf(name));
  const groups = new Map<number, { at: number; x: number[]; y: number[] }>();
  for await (const rows of table.rows()) {
    for (const { cells } of rows) {
      const [at, x, y] = columns.map((column) => Number(cells[column]));
      const group = groups.get(at) ?? { at, x: [], y: [] };
      groups.set(at, group);
      group.x.push(x);
      group.y.push(y);
    }
  }
  return [...groups.values()];
}

/** The paper's last figure: slope against distance, over each lower level. */
export function labExperiment(groups: Group[]): Panel[] {
  const x = groups.map(({ at }) => at);
  const grid = Array.from({ length: 101 }, (_, i) => i / 10);
  console.log('| lower level | slope at 1 m | at 9 m | scatter | R-hat |');
  return (['wgp', 'coupled'] as const).map((lowerLevel, colour) => {
    const fit = fitHierarchical(groups, { lowerLevel });
    const curve = fit.curve(grid);
    const [near, far] = fit.curve([1, 9]).map(({ mean }) => mean.toFixed(2));
    console.log(`| ${lowerLevel} | ${near} | ${far} | ${fit.scatter.mean.toFixed(3)} | ${fit.rhat.toFixed(2)} |`);
    const ends = (all: { interval: [number, number] }[]): { low: number[]; high: number[] } => ({
      low: all.map(({ interval }) => interval[0]),
      high: all.map(({ interval }) => interval[1]),
    });
    return {
      title: `Lab data over ${lowerLevel}`,
      x: { label: 'distance (m)', range: [0, 10] },
      y: { label: 'slope (rad/MHz)', range: [0, 1.5] },
      marks: [
        { kind: 'line', x: grid, y: curve.map(({ mean }) => mean), colour: 'ink', label: 'exp δ(d)' },
        { kind: 'band', x: grid, ...ends(curve), colour: 'grey', label: '95% band' },
        { kind: 'errorBars', x, ...ends(fit.slopes), colour },
        { kind: 'points', x, y: fit.slopes.map(({ mean }) => mean), colour, label: 'scans, with 95% intervals' },
      ],
    };
  });
}
