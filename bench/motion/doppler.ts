/** Whether the Doppler shift that a real reader reports says anything of the speed of a walk. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DATA } from '../accuracy/recordings';
import { percentile } from '../service/usage';
import { percent } from './site';
import { CORNERS_M } from './walks';

/** The reader counts sixteenths of a hertz, and a hertz is half a wavelength a second towards it. */
const MPS_PER_STEP = -0.1638 / 16;
const CLEAR_MPS = 0.2;

function rowsOf(file: string): Record<string, string>[] {
  const [head, ...rows] = readFileSync(join(DATA, 'walks', file), 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((row) => row.split(','));
  return rows.map((row) => Object.fromEntries(head.map((name, i) => [name, row[i]])));
}

export function doppler(): void {
  const pairs = rowsOf('truth.csv').flatMap((walk) => {
    const reads = rowsOf(walk.file);
    const timesS = reads.map(({ timestamp }) => Number(timestamp));
    const [firstS, lengthS] = [Math.min(...timesS), Math.max(...timesS) - Math.min(...timesS)];
    const startM = [Number(walk.start_x_m), Number(walk.start_y_m)];
    const ratesMps = [walk.end_x_m, walk.end_y_m].map((endM, axis) => (Number(endM) - startM[axis]) / lengthS);
    return reads.map((read, i) => {
      const [dx, dy] = CORNERS_M[Number(read.antenna) - 1].map(
        (cornerM, axis) => startM[axis] + ratesMps[axis] * (timesS[i] - firstS) - cornerM,
      );
      const trueMps = (dx * ratesMps[0] + dy * ratesMps[1]) / Math.hypot(dx, dy);
      return { trueMps, toldMps: MPS_PER_STEP * Number(read.doppler_frequency) };
    });
  });
  const errorMps = percentile(
    pairs.map(({ trueMps, toldMps }) => Math.abs(toldMps - trueMps)),
    0.5,
  );
  const clear = pairs.filter(({ trueMps }) => Math.abs(trueMps) > CLEAR_MPS);
  const signed = percent(clear.map(({ trueMps, toldMps }) => trueMps * toldMps > 0));
  console.log(
    `Doppler of ${pairs.length} reads: a median error of ${errorMps.toFixed(1)} m/s, and the right sign on ${signed}`,
  );
}
