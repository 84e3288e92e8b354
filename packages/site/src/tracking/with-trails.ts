/** Keeps a moving tag on the map. Its scans give no distances, so its trail's newest point stands in. */
import type { Estimate, Position, TrailPoint } from '@tagrange/contract';
import { surroundPlace } from '@tagrange/position';
import type { Context } from '../context';
import { motionOf } from './motion';

/** A point stands in until the scans have run on this far past it: a move's own, and one that shows the tag at rest. */
const STANDS_FOR_MS = { moving: 3000, resting: 20_000 };
const RECORDED_S = 20;

function onTrail(position: Position, point: TrailPoint | undefined, { settings }: Context): Position {
  if (!point) return position;
  const behindMs = Date.parse(position.time) - Date.parse(point.time);
  const isCurrent = point.moving ? behindMs < STANDS_FOR_MS.moving : behindMs < STANDS_FOR_MS.resting;
  // At rest, the scans take over as soon as they have caught up and can place the tag.
  if (!isCurrent || (!point.moving && behindMs > STANDS_FOR_MS.moving && position.status === 'ok')) return position;
  const { positionM, radius95M, moving, time } = point;
  return {
    ...position,
    ...surroundPlace(positionM, radius95M, settings.zones),
    status: 'ok',
    reason: null,
    positionM,
    radius95M,
    solutions: [{ positionM, radius95M, probability: 1 }],
    ring: null,
    antennas: [],
    time,
    moving,
  };
}

/** With `fromReads`, a moving tag that no scheduler has followed, as in a recording, has its trail worked out now. */
export async function withTrails<Tag extends { position: Position; estimates: Estimate[] }>(
  context: Context,
  tags: readonly Tag[],
  fromReads: boolean = false,
): Promise<Tag[]> {
  const trails = await context.store.tracks.trailsOf(tags.map(({ position }) => position.epc));
  const newest = new Map(trails.map(({ epc, points }) => [epc, points.at(-1)]));
  const placed: Tag[] = [];
  for (const tag of tags) {
    const { epc } = tag.position;
    let position = onTrail(tag.position, newest.get(epc), context);
    if (fromReads && position === tag.position && tag.estimates.some(({ status }) => status === 'moving')) {
      const recorded = await motionOf(context).trails({ epc, lastS: RECORDED_S });
      position = onTrail(position, recorded.at(-1)?.points.at(-1), context);
    }
    placed.push(position === tag.position ? tag : { ...tag, position });
  }
  return placed;
}
