import { createHash } from 'node:crypto';
import { tagrangeJson } from './command';

const pick =
  (...keys) =>
  (row) =>
    Object.fromEntries(keys.map((key) => [key, row[key]]));

/** What a database holds that no later release may lose or change. Estimates are not among it: they may improve. */
export async function contentsOf(database) {
  const ask = (...args) => tagrangeJson([...args, '--db', database]);
  const reads = (await ask('export')).map(
    pick('epc', 'reader', 'antenna', 'time', 'frequencyMhz', 'phaseRad', 'rssiDbm', 'distanceM'),
  );
  return {
    counts: pick('reads', 'scans', 'rejected')(await ask('status')),
    readsSha256: createHash('sha256').update(JSON.stringify(reads)).digest('hex'),
    points: (await ask('points')).map(pick('epc', 'start', 'distanceM', 'reads')),
    calibrations: (await ask('calibrations')).map(pick('id', 'fittedAt', 'inForce', 'validation')),
    history: (await ask('history')).map(pick('epc', 'start', 'end', 'reads')),
    rejected: (await ask('status', '--rejected')).map(pick('text')),
  };
}
