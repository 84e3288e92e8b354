import {
  type Antenna,
  formatTime,
  type Link,
  MAX_DISTANCE_M,
  type MeasuredPoint,
  NotFoundError,
  UserError,
} from '@tagrange/contract';
import type { LinkedScan, Span } from '@tagrange/store';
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

export function stretchOf({ linkId, startUs, endUs }: LinkedScan): Span & { linkId: number } {
  return { linkId, fromUs: startUs, toUs: endUs };
}

/** Distances and places come only from imports and corrections, so live reads need not be cut for this. */
export function cutMeasured(context: Context, filter: Partial<Link>): Promise<void> {
  return catchUp(context, filter, { fresh: true, cutOnly: true, outdatedOnly: true });
}

export async function points(context: Context, filter: Partial<Link> = {}): Promise<MeasuredPoint[]> {
  await cutMeasured(context, filter);
  return (await context.store.scans.measured(filter)).map(pointOf);
}

/** Gives the scans of one antenna another distance, or none. */
async function remeasure(context: Context, scans: LinkedScan[], distanceM: number | null): Promise<void> {
  const stretches = scans.map((scan) => ({ ...stretchOf(scan), distanceM: Number(scan.distanceM) }));
  await context.store.reads.measure(stretches, { distanceM }, context.now());
  await cutMeasured(context, { reader: scans[0].reader, antenna: scans[0].antenna });
}

/** Gives a point another distance, or none. Returns it as it was. */
export async function remeasurePoint(context: Context, id: number, distanceM: number | null): Promise<MeasuredPoint> {
  if (distanceM !== null) checkDistance(distanceM);
  await cutMeasured(context, {});
  const [scan] = await context.store.scans.measured({ id });
  if (!scan) throw new NotFoundError(`There is no measured point ${id}. "tagrange points" lists them.`);
  await remeasure(context, [scan], distanceM);
  return pointOf(scan);
}

export async function removePoints(context: Context, antenna: Antenna): Promise<MeasuredPoint[]> {
  await cutMeasured(context, antenna);
  const scans = await context.store.scans.measured(antenna);
  if (scans.length === 0) {
    throw new NotFoundError(
      `Antenna ${antenna.antenna} of reader ${antenna.reader} has no measured points. "tagrange points" lists them all.`,
    );
  }
  await remeasure(context, scans, null);
  return scans.map(pointOf);
}
