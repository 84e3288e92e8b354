/** A simulated room with an antenna in each corner, for the benchmarks of many tags. */
import type { Place } from '@tagrange/contract';
import { Random } from '@tagrange/model/numerics';
import { simulateSite } from '@tagrange/simulator';
import { tagrangeJson } from '../../test/support/command';
import { csvFile } from '../../test/support/feed';
import { configured } from '../../test/support/serve';
import { epcOf } from './live-tags';

const [WIDTH_M, DEPTH_M] = [7, 6];
const CALIBRATION_TAG = 0xffffffff;
const boundsM: [Place, Place] = [
  [0, 0],
  [WIDTH_M, DEPTH_M],
];
const antennas = [
  [0, 0],
  [WIDTH_M, 0],
  [WIDTH_M, DEPTH_M],
  [0, DEPTH_M],
].map(([x, y], i) => ({ port: i + 1, positionM: [x, y, 1] }));

export const PORTS = antennas.map(({ port }) => port);
/** Its tags are all alike, so that every link is heard well, and errors come from the fits alone. */
export const stockroom = simulateSite({ seed: 5, reader: 'dock', antennas, boundsM, tagSpread: 0 });

/** Always the same places, spread over the floor. */
export function placesM(count: number): Place[] {
  const random = new Random(1);
  return Array.from({ length: count }, () => [
    0.5 + (WIDTH_M - 1) * random.uniform(),
    0.5 + (DEPTH_M - 1) * random.uniform(),
  ]);
}

/** A new folder with the room's config, and a database in which each antenna is calibrated at six distances. */
export async function calibratedStockroom(bin: string): Promise<string> {
  const cwd = configured(JSON.stringify({ readers: [{ name: 'dock', antennas }], room: { boundsM } }));
  const reads = PORTS.flatMap((antenna) =>
    [1.5, 2.5, 3.5, 5, 6.5, 8].flatMap((distanceM, i) =>
      stockroom.scan({ epc: epcOf(CALIBRATION_TAG), antenna, distanceM, measured: true, startUs: 1.7e15 + 60e6 * i }),
    ),
  );
  await tagrangeJson(['import', csvFile(reads)], { cwd, bin });
  await tagrangeJson(['refit'], { cwd, bin });
  return cwd;
}
