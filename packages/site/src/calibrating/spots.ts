import {
  type Antenna,
  formatTime,
  MAX_COORDINATE_M,
  NotFoundError,
  type Place,
  type Spot,
  UserError,
} from '@tagrange/contract';
import { antennaSettings, type Settings } from '@tagrange/settings';
import type { SpotScan } from '@tagrange/store';
import type { Context } from '../context';
import { cutMeasured, stretchOf } from './points';

/** A tag may sit on a wall or in a doorway, a little outside the bounds. */
const BOUNDS_SLACK_M = 0.5;

export function checkPlace(placeM: Place): void {
  if (placeM.every((coordinateM) => Math.abs(coordinateM) <= MAX_COORDINATE_M)) return;
  throw new UserError(`A place must be within ${MAX_COORDINATE_M} m of the origin, not at ${placeM.join(', ')}.`);
}

function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** Two readers' clocks need not agree, so their scans are also together if they arrived together. */
function areTogether(a: SpotScan, b: SpotScan, pauseS: number): boolean {
  if (Math.max(a.startUs, b.startUs) - Math.min(a.endUs, b.endUs) < pauseS * 1e6) return true;
  return a.reader !== b.reader && Math.abs(a.arrivalMs - b.arrivalMs) < pauseS * 1000;
}

/** The scans of each spot. A tag that was put in one place twice makes two, so that each can be mended by itself. */
function stays(scans: readonly SpotScan[], pauseS: number): SpotScan[][] {
  return groupBy(scans, ({ epc, placeM }) => `${epc} ${placeM}`).flatMap((atPlace) => {
    let found: SpotScan[][] = [];
    for (const scan of atPlace) {
      const joined = found.filter((stay) => stay.some((other) => areTogether(scan, other, pauseS)));
      found = [...found.filter((stay) => !joined.includes(stay)), [...joined.flat(), scan]];
    }
    return found;
  });
}

function distanceFrom(settings: Settings, { reader, antenna }: Antenna, [xM, yM]: Place): number | null {
  const { positionM } = antennaSettings(settings, reader, antenna);
  if (!positionM) return null;
  return Math.round(1000 * Math.hypot(xM - positionM[0], yM - positionM[1], positionM[2] ?? 0)) / 1000;
}

function warningsOf({ room: { boundsM } }: Settings, placeM: Place, antennas: Spot['antennas']): string[] {
  const warnings: string[] = [];
  const unplaced = antennas.filter(({ distanceM }) => distanceM === null);
  if (unplaced.length > 0) {
    const names = unplaced.map(({ reader, antenna }) => `${reader} antenna ${antenna}`).join(', ');
    warnings.push(`A spot calibrates only the antennas whose position is known. Set positionM for ${names}.`);
  }
  const isOutside = (axis: number): boolean =>
    boundsM !== undefined &&
    (placeM[axis] < boundsM[0][axis] - BOUNDS_SLACK_M || placeM[axis] > boundsM[1][axis] + BOUNDS_SLACK_M);
  if (isOutside(0) || isOutside(1)) {
    warnings.push('The place lies outside room.boundsM. Check its units, and that x comes before y.');
  }
  return warnings;
}

const readsIn = (scans: SpotScan[]): number => scans.reduce((sum, { reads }) => sum + reads, 0);

function spotOf(settings: Settings, scans: SpotScan[]): Spot {
  const { epc, placeM } = scans[0];
  const antennas = groupBy(scans, ({ linkId }) => String(linkId))
    .map((heard) => ({
      reader: heard[0].reader,
      antenna: heard[0].antenna,
      distanceM: distanceFrom(settings, heard[0], placeM),
      reads: readsIn(heard),
      channels: Math.max(...heard.map(({ channels }) => channels)),
    }))
    .sort((a, b) => a.reader.localeCompare(b.reader, 'en') || a.antenna - b.antenna);
  return {
    id: Math.min(...scans.map(({ id }) => id)),
    epc,
    placeM,
    start: formatTime(Math.min(...scans.map(({ startUs }) => startUs))),
    end: formatTime(Math.max(...scans.map(({ endUs }) => endUs))),
    reads: readsIn(scans),
    antennas,
    warnings: warningsOf(settings, placeM, antennas),
  };
}

async function loadStays(context: Context, filter: { epc?: string }): Promise<SpotScan[][]> {
  await cutMeasured(context, filter);
  const scans = await context.store.scans.placed(filter);
  const startUs = (stay: SpotScan[]): number => Math.min(...stay.map((scan) => scan.startUs));
  return stays(scans, context.settings.scans.pauseS).sort((a, b) => startUs(a) - startUs(b));
}

export async function spots(context: Context, { epc }: { epc?: string } = {}): Promise<Spot[]> {
  return (await loadStays(context, { epc })).map((scans) => spotOf(context.settings, scans));
}

/** The spot that a stretch of reads belongs to, now that they have been given this place. */
export async function spotHolding(
  context: Context,
  { epc, placeM }: Pick<Spot, 'epc' | 'placeM'>,
  { linkId, fromUs, toUs }: ReturnType<typeof stretchOf>,
): Promise<Spot> {
  const holds = (scan: SpotScan): boolean =>
    scan.linkId === linkId && scan.startUs <= toUs && scan.endUs >= fromUs && `${scan.placeM}` === `${placeM}`;
  const scans = (await loadStays(context, { epc })).find((stay) => stay.some(holds));
  if (!scans)
    throw new UserError(`The spot of tag ${epc} was changed by someone else meanwhile. "tagrange spots" lists it.`);
  return spotOf(context.settings, scans);
}

/** Gives a spot another place, or none, at all its antennas. Returns the scans that it had. */
async function replace(context: Context, id: number, placeM: Place | null): Promise<SpotScan[]> {
  const scans = (await loadStays(context, {})).find((stay) => stay.some((scan) => scan.id === id));
  if (!scans) throw new NotFoundError(`There is no spot ${id}. "tagrange spots" lists them.`);
  const stretches = scans.map((scan) => ({ ...stretchOf(scan), placeM: scan.placeM }));
  await context.store.reads.measure(stretches, { placeM }, context.now());
  return scans;
}

export async function correctSpot(context: Context, id: number, placeM: Place): Promise<{ before: Spot; after: Spot }> {
  checkPlace(placeM);
  const scans = await replace(context, id, placeM);
  const after = await spotHolding(context, { epc: scans[0].epc, placeM }, stretchOf(scans[0]));
  return { before: spotOf(context.settings, scans), after };
}

export async function removeSpot(context: Context, id: number): Promise<Spot> {
  const scans = await replace(context, id, null);
  await cutMeasured(context, { epc: scans[0].epc });
  return spotOf(context.settings, scans);
}
