import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch, tagrangeJson } from './command';

const pick =
  (...keys) =>
  (row) =>
    Object.fromEntries(keys.map((key) => [key, row[key]]));

const sha256 = (value) => createHash('sha256').update(JSON.stringify(value)).digest('hex');

/** What a database holds that no later release may lose or change. Estimates are not among it: they may improve. */
export async function contentsOf(database, formatVersion) {
  const ask = (...args) => tagrangeJson([...args, '--db', database]);
  const floorPlan = join(scratch(), 'plan.svg');
  const exported = await ask('export');
  const reads = exported.map(
    pick('epc', 'reader', 'antenna', 'time', 'frequencyMhz', 'phaseRad', 'rssiDbm', 'distanceM'),
  );
  return {
    counts: pick('reads', 'scans', 'rejected')(await ask('status')),
    readsSha256: sha256(reads),
    points: (await ask('points')).map(pick('epc', 'start', 'distanceM', 'reads')),
    calibrations: (await ask('calibrations')).map(pick('id', 'fittedAt', 'inForce', 'validation')),
    history: (await ask('history')).map(pick('epc', 'start', 'end', 'reads')),
    rejected: (await ask('status', '--rejected')).map(pick('text')),
    ...(formatVersion >= 2 && {
      extrasSha256: sha256(exported.map(pick('placeM', 'channelIndex', 'readCount', 'powerDbm'))),
      spots: (await ask('spots')).map(pick('epc', 'placeM', 'start')),
      rooms: (await ask('calibrations', '--room')).map(pick('id', 'fittedAt', 'inForce')),
      layout: await ask('layout', '--floor-plan', floorPlan),
      floorPlan: readFileSync(floorPlan, 'utf8'),
    }),
  };
}
