import {
  formatTime,
  type Link,
  MAX_DISTANCE_M,
  type MeasuredPoint,
  NotFoundError,
  UserError,
} from '@tagrange/contract';
import type { LinkedScan } from '@tagrange/store';
import type { Context } from '../context';
import { catchUp } from '../keeping-up/catch-up';

export function checkDistance(distanceM: number): void {
  if (distanceM >= 0 && distanceM <= MAX_DISTANCE_M) return;
  throw new UserError(`A measured distance must be from 0 to ${MAX_DISTANCE_M} m, not ${distanceM}.`);
}

export function pointOf({
  id,
  epc,
  reader,
  antenna,
  startUs,
  endUs,
  distanceM,
  reads,
  channels,
}: LinkedScan): MeasuredPoint {
  const [start, end] = [formatTime(startUs), formatTime(endUs)];
  return { id, epc, reader, antenna, start, end, distanceM: Number(distanceM), reads, channels };
}

/** Distances come only from imports and corrections, so live reads need not be cut for this. */
export function cutMeasured(context: Context, filter: Partial<Link>): Promise<void> {
  return catchUp(context, filter, { fresh: true, cutOnly: true, outdatedOnly: true });
}

export async function points(context: Context, filter: Partial<Link> = {}): Promise<MeasuredPoint[]> {
  await cutMeasured(context, filter);
  return (await context.store.scans.measured(filter)).map(pointOf);
}

/** Gives a point another distance, or none. Returns it as it was. */
export async function remeasurePoint(context: Context, id: number, distanceM: number | null): Promise<MeasuredPoint> {
  const { store, now } = context;
  if (distanceM !== null) checkDistance(distanceM);
  await cutMeasured(context, {});
  const [scan] = await store.scans.measured({ id });
  if (!scan) throw new NotFoundError(`There is no measured point ${id}. "tagrange points" lists them.`);
  const point = pointOf(scan);
  await store.reads.remeasure(
    scan.linkId,
    { fromUs: scan.startUs, toUs: scan.endUs },
    point.distanceM,
    distanceM,
    now(),
  );
  await cutMeasured(context, { epc: scan.epc, reader: scan.reader, antenna: scan.antenna });
  return point;
}
