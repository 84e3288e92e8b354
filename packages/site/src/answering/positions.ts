import { setImmediate } from 'node:timers/promises';
import type { Estimate, Page, PageRequest, Position, Progress } from '@tagrange/contract';
import { locate } from '@tagrange/position';
import { antennaSettings } from '@tagrange/settings';
import type { Sighting } from '@tagrange/store';
import { type Context, staleBeforeMs } from '../context';
import { catchUp } from '../keeping-up/catch-up';

const TAGS_A_QUERY = 200;
const REMEMBERED_TAGS = 10_000;

export interface Whereabouts {
  position: Position;
  estimates: Estimate[];
  /** When a read of the tag last arrived. */
  arrivalMs: number;
}

export interface PositionQuery extends PageRequest {
  epc?: string;
  /** Fit the very newest reads now, and do not leave them to a running scheduler. */
  fresh?: boolean;
  onProgress?: Progress;
}

/** Positions are not stored. They follow from the estimates and the config, and so never disagree with either. */
export interface Positions {
  /** By EPC. An unknown tag has none. */
  list(query?: PositionQuery): Promise<Page<Position>>;
  /** From the estimates as they stand, with no fitting. Tags that have none are left out. */
  whereabouts(epcs: readonly string[]): Promise<Whereabouts[]>;
}

export function positionsOf(context: Context): Positions {
  const { store, settings } = context;
  const names = new Map(settings.tags.map(({ epc, name }) => [epc, name]));
  const surroundings = { boundsM: settings.room.boundsM, zones: settings.zones };
  const remembered = new Map<string, { inputs: string; position: Position }>();

  async function positionFrom(epc: string, sightings: Sighting[]): Promise<Position> {
    const inputs = JSON.stringify(sightings.map(({ estimate }) => estimate));
    const known = remembered.get(epc);
    if (known?.inputs === inputs) return known.position;
    // Each takes a millisecond or two of the thread that also takes in reads.
    await setImmediate();
    const heard = sightings.map((sighting) => {
      const { reader, antenna } = sighting.estimate;
      return { ...sighting, antennaM: antennaSettings(settings, reader, antenna).positionM };
    });
    const position = locate(heard, surroundings, names.get(epc));
    remembered.delete(epc);
    remembered.set(epc, { inputs, position });
    if (remembered.size > REMEMBERED_TAGS) remembered.delete(String(remembered.keys().next().value));
    return position;
  }

  async function whereabouts(epcs: readonly string[]): Promise<Whereabouts[]> {
    const byTag = new Map(epcs.map((epc): [string, Sighting[]] => [epc, []]));
    for (const sighting of await store.estimates.sightings({ epcs }, staleBeforeMs(context))) {
      byTag.get(sighting.estimate.epc)?.push(sighting);
    }
    const found: Whereabouts[] = [];
    for (const [epc, sightings] of byTag) {
      if (sightings.length === 0) continue;
      found.push({
        position: await positionFrom(epc, sightings),
        estimates: sightings.map(({ estimate }) => estimate),
        arrivalMs: Math.max(...sightings.map(({ arrivalMs }) => arrivalMs)),
      });
    }
    return found;
  }

  async function positionsAmong(epcs: readonly string[]): Promise<Position[]> {
    const positions: Position[] = [];
    for (let from = 0; from < epcs.length; from += TAGS_A_QUERY) {
      for (const { position } of await whereabouts(epcs.slice(from, from + TAGS_A_QUERY))) positions.push(position);
    }
    return positions;
  }

  return {
    whereabouts,
    async list({ epc, fresh, onProgress, limit, offset } = {}): Promise<Page<Position>> {
      await catchUp(context, { epc }, { fresh, onProgress });
      const items = await positionsAmong(epc === undefined ? await store.estimates.tags({ limit, offset }) : [epc]);
      const isWhole = epc !== undefined || (!offset && items.length < (limit ?? Infinity));
      return { items, total: isWhole ? items.length : await store.estimates.countTags() };
    },
  };
}
