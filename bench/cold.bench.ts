/**
 * Importing and ranging many links with no service running: one simulated sweep of each tag at each of four antennas.
 *
 *     npm run bench -- cold [--links 2000] [--beside ../other-checkout]
 */
import { parseArgs } from 'node:util';
import type { Estimate } from '@tagrange/contract';
import { scoreOf } from '@tagrange/ranging';
import { tagrangeJson } from '../test/support/command';
import { csvFile } from '../test/support/feed';
import { BESIDE, compare } from './service/contenders';
import { epcOf } from './service/live-tags';
import { calibratedStockroom, PORTS, placesM, stockroom } from './service/stockroom';

const TAGS_A_FILE = 500;
const { values: flags } = parseArgs({ options: { links: { type: 'string', default: '2000' }, ...BESIDE } });
const tags = placesM(Number(flags.links) / PORTS.length).map((positionM, i) => ({ epc: epcOf(i), positionM }));
const placeOf = new Map(tags.map(({ epc, positionM }) => [epc, positionM]));
const files = Array.from({ length: Math.ceil(tags.length / TAGS_A_FILE) }, (_, file) =>
  csvFile(
    tags
      .slice(file * TAGS_A_FILE, (file + 1) * TAGS_A_FILE)
      .flatMap((tag) => PORTS.flatMap((antenna) => stockroom.scan({ ...tag, antenna })))
      .sort((a, b) => a.timeUs - b.timeUs),
  ),
);

await compare(flags.beside, async (bin) => {
  const cwd = await calibratedStockroom(bin);
  const startMs = performance.now();
  const { stored } = await tagrangeJson<{ stored: number }>(['import', ...files], { cwd, bin });
  const importedMs = performance.now();
  const estimates = await tagrangeJson<Estimate[]>(['distance'], { cwd, bin });
  const endMs = performance.now();
  const trials = estimates.flatMap(({ epc, antenna, distanceM, intervalM }) => {
    const placeM = placeOf.get(epc);
    return placeM ? { truthM: stockroom.distanceM(antenna, placeM), distanceM, intervalM } : [];
  });
  const { scans, maeM, coverage95 } = scoreOf(trials);
  const seconds = (ms: number): number => Number((ms / 1000).toFixed(1));
  return {
    reads: stored,
    'import s': seconds(importedMs - startMs),
    'ranging s': seconds(endMs - importedMs),
    'both s': seconds(endMs - startMs),
    'links ranged': scans,
    'mean error m': Number(maeM?.toFixed(3)),
    'inside the interval %': Number((100 * Number(coverage95)).toFixed(1)),
  };
});
