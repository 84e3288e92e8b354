/**
 * The time and memory of `tagrange refit` on a simulated hall of 24 by 14 m that calibrates itself. With `--keep`,
 * the database is left in that folder, and the next run starts from it.
 *
 *     npm run bench -- position-refit [--antennas 16] [--tags 5000] [--keep FOLDER]
 */
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { Random } from '@tagrange/model/numerics';
import { scoreTrials } from '@tagrange/position';
import { openStore } from '@tagrange/store';
import { parseSettings } from '../packages/settings/src';
import { createSite } from '../packages/site/src';
import { startChild } from '../test/support/children';
import { bin, scratch, tagrangeJson } from '../test/support/command';
import { csvFile } from '../test/support/feed';
import { siteFolder, trialAt } from './position/by-command';
import { layoutOf, placeIn, recorder } from './position/simulated-rooms';
import { cpuS, peakMb } from './service/usage';

const REACH_M = 10;
const TAGS_A_FILE = 500;
const SCORED_TAGS = 100;
const { values: flags } = parseArgs({
  options: {
    antennas: { type: 'string', default: '16' },
    tags: { type: 'string', default: '5000' },
    keep: { type: 'string' },
  },
});

const random = new Random(1);
const hall = layoutOf(random, Number(flags.antennas), 24, 14);
const record = recorder(hall, { seed: 1, readsPerS: 6 }, REACH_M);
const placesM = Array.from({ length: Number(flags.tags) }, () => placeIn(random, hall.boundsM));

async function filledDatabase(folder: string): Promise<string> {
  const database = join(folder, 'hall.db');
  if (existsSync(database)) return database;
  mkdirSync(folder, { recursive: true });
  for (let first = 0; first < placesM.length; first += TAGS_A_FILE) {
    const reads = placesM.slice(first, first + TAGS_A_FILE).flatMap((placeM, i) => record(first + i, placeM).reads);
    const file = csvFile(reads);
    await tagrangeJson(['import', file, '--db', database]);
    rmSync(file);
  }
  return database;
}

async function measureRefit(cwd: string): Promise<Record<string, number>> {
  const startMs = performance.now();
  const refit = startChild(process.execPath, [bin, 'refit'], { cwd });
  let used = {};
  for (; !refit.hasExited(); await sleep(50)) {
    // The process's entry in /proc goes a moment before its exit is reported.
    if (!existsSync(`/proc/${refit.pid}/exe`)) continue;
    used = { 'CPU s': cpuS(refit.pid), 'peak MB': Math.round(peakMb(refit.pid)) };
  }
  if ((await refit.stop()) !== 0) throw new Error(refit.output());
  console.log(refit.output().slice(refit.output().indexOf('Room model')));
  return { 'refit s': Math.round((performance.now() - startMs) / 100) / 10, ...used };
}

/** A refit that is quick but wrong would be of no use, so some of the tags are placed under its model. */
async function scoreSome(cwd: string): Promise<Record<string, number | null>> {
  const scored = placesM.slice(0, SCORED_TAGS).map((placeM, tag) => record(tag, placeM));
  const store = await openStore(join(cwd, 'tagrange.db'));
  const site = createSite({ store, settings: parseSettings(readFileSync(join(cwd, 'tagrange.yaml'), 'utf8')) });
  const trials = [];
  for (const recorded of scored) {
    const { items } = await site.positions.list({ epc: recorded.reads[0].epc, fresh: true });
    trials.push(trialAt(items[0], recorded));
  }
  await site.close();
  const { spots, unplaced, medianM, coverage95 } = scoreTrials(trials);
  return { 'tags scored': spots + unplaced, placed: spots, 'median error m': medianM, 'inside the circle': coverage95 };
}

const cwd = siteFolder(hall, true);
copyFileSync(await filledDatabase(flags.keep ?? scratch()), join(cwd, 'tagrange.db'));
const { reads } = await tagrangeJson<{ reads: number }>(['status'], { cwd });
console.log('The hall is simulated.');
console.table({ reads, ...(await measureRefit(cwd)), ...(await scoreSome(cwd)) });
