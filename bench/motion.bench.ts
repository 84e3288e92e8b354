/**
 * How well moving tags are followed, on real recordings and on made-up trips through real echoes.
 *
 *     npm run bench -- motion [trips] [pushes] [after] [put-down] [limits] [circle] [walks] [still] [doppler] [stirs]
 */
import { pathScans } from './accuracy/recordings';
import { circle } from './motion/circle';
import { doppler } from './motion/doppler';
import { stirs } from './motion/stirs';
import { accuracy, afterMoves, limits, pushes, putDown } from './motion/trips';
import { stillLogs, walks } from './motion/walks';

const STUDIES: Record<string, () => Promise<unknown>> = {
  trips: async () => accuracy(await pathScans()),
  pushes: async () => pushes(await pathScans()),
  after: async () => afterMoves(await pathScans()),
  'put-down': async () => putDown(await pathScans()),
  limits: async () => limits(await pathScans()),
  circle,
  walks,
  still: stillLogs,
  doppler: async () => doppler(),
  stirs: async () => stirs(),
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(STUDIES);
for (const name of names) {
  if (!(name in STUDIES)) throw new Error(`There is no study ${name}. There are: ${Object.keys(STUDIES).join(', ')}.`);
  await STUDIES[name]();
}
