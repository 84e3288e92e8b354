import type { Position, Progress } from '@tagrange/contract';
import { type Heard, locate, type Surroundings } from '@tagrange/position';
import { kindOf } from '@tagrange/ranging';
import { antennaSettings, tagName } from '@tagrange/settings';
import { roomInForce } from '../calibrating/refit-room/in-force';
import { type Context, staleBeforeMs } from '../context';
import { groupBy, staysOf } from '../fitting/room/stays';
import { catchUp, inParallel } from '../keeping-up/catch-up';

export interface PastQuery {
  epc?: string;
  sinceUs?: number;
  untilUs?: number;
  onProgress?: Progress;
}

export async function surroundingsOf({ store, settings }: Context): Promise<Surroundings> {
  return {
    boundsM: settings.room.boundsM,
    zones: settings.zones,
    room: await roomInForce({ store, settings }),
    kindOf: (epc) => kindOf(epc, settings.kinds) ?? epc,
  };
}

/** Where a tag is, from what its antennas heard during one stay. */
export function locateIn({ settings }: Context, heard: readonly Heard[], surroundings: Surroundings): Position {
  const placed = heard.map((one) => {
    const { reader, antenna } = one.estimate;
    return { ...one, antennaM: antennaSettings(settings, reader, antenna).positionM };
  });
  return locate(placed, surroundings, tagName(settings, heard[0].estimate.epc));
}

export async function pastPositions(context: Context, { onProgress, ...query }: PastQuery): Promise<Position[]> {
  await catchUp(context, { epc: query.epc }, { fresh: true, cutOnly: true });
  const { items } = await context.store.scans.history(query);
  const stays = groupBy(items, ({ epc }) => epc).flatMap(staysOf);
  const surroundings = await surroundingsOf(context);
  const positions: Position[] = [];
  await inParallel(context, stays, async (scans) => {
    const heard = await context.runner.run('hearStay', scans);
    const stale = scans.every(({ heardMs, arrivalMs }) => Math.min(heardMs, arrivalMs) < staleBeforeMs(context));
    if (heard.length > 0) positions.push({ ...locateIn(context, heard, surroundings), stale });
    onProgress?.(positions.length, stays.length);
  });
  return positions.sort((a, b) => Date.parse(a.time) - Date.parse(b.time) || a.epc.localeCompare(b.epc, 'en'));
}
