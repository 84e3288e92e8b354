import { createHash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import type { Estimate, Page, PageRequest, Position, Progress } from '@tagrange/contract';
import type { Surroundings } from '@tagrange/position';
import { isIgnored, type Settings } from '@tagrange/settings';
import type { Sighting } from '@tagrange/store';
import { type Context, staleBeforeMs } from '../context';
import { catchUp } from '../keeping-up/catch-up';
import { withTrails } from '../tracking/with-trails';
import { locateIn, type PastQuery, pastPositions, surroundingsOf } from './past-positions';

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
  /** One for each stay that is not a spot, oldest first, under the calibration in force. */
  history(query?: PastQuery): Promise<Position[]>;
}

export function positionsOf(context: Context): Positions {
  const { store } = context;
  // As text, a position takes a fraction of the memory that its objects do.
  const remembered = new Map<string, { inputs: string; json: string }>();
  let rememberedUnder: { settings?: Settings; room?: Surroundings['room'] } = {};

  async function positionFrom(epc: string, sightings: Sighting[], surroundings: Surroundings): Promise<Position> {
    if (rememberedUnder.settings !== context.settings || rememberedUnder.room !== surroundings.room) {
      remembered.clear();
      rememberedUnder = { settings: context.settings, room: surroundings.room };
    }
    const heard = JSON.stringify(sightings.map(({ estimate, signal }) => [estimate, signal]));
    const inputs = createHash('sha1').update(heard).digest('base64');
    const known = remembered.get(epc);
    if (known?.inputs === inputs) return JSON.parse(known.json);
    const position = locateIn(context, sightings, surroundings);
    remembered.delete(epc);
    remembered.set(epc, { inputs, json: JSON.stringify(position) });
    if (remembered.size > REMEMBERED_TAGS) remembered.delete(String(remembered.keys().next().value));
    // Each takes about a millisecond of the thread that also takes in reads.
    await setImmediate();
    return position;
  }

  async function whereabouts(epcs: readonly string[], fresh?: boolean): Promise<Whereabouts[]> {
    const byTag = new Map(epcs.map((epc): [string, Sighting[]] => [epc, []]));
    for (const sighting of await store.estimates.sightings({ epcs }, staleBeforeMs(context))) {
      byTag.get(sighting.estimate.epc)?.push(sighting);
    }
    const surroundings = await surroundingsOf(context);
    const found: Whereabouts[] = [];
    for (const [epc, sightings] of byTag) {
      if (sightings.length === 0) continue;
      found.push({
        position: await positionFrom(epc, sightings, surroundings),
        estimates: sightings.map(({ estimate }) => estimate),
        arrivalMs: Math.max(...sightings.map(({ arrivalMs }) => arrivalMs)),
      });
    }
    return withTrails(context, found, fresh);
  }

  async function positionsAmong(epcs: readonly string[], fresh?: boolean): Promise<Position[]> {
    const positions: Position[] = [];
    for (let from = 0; from < epcs.length; from += TAGS_A_QUERY) {
      for (const { position } of await whereabouts(epcs.slice(from, from + TAGS_A_QUERY), fresh))
        positions.push(position);
    }
    return positions;
  }

  return {
    whereabouts,
    history: (query = {}) => pastPositions(context, query),
    async list({ epc, fresh, onProgress, limit = Infinity, offset = 0 } = {}): Promise<Page<Position>> {
      await catchUp(context, { epc }, { fresh, onProgress });
      if (epc !== undefined) {
        const items = await positionsAmong([epc], fresh);
        return { items, total: items.length };
      }
      const epcs = (await store.estimates.tags({})).filter((one) => !isIgnored(context.settings, one));
      return { items: await positionsAmong(epcs.slice(offset, offset + limit), fresh), total: epcs.length };
    },
  };
}
