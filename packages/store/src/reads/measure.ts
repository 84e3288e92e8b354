import type { Place } from '@tagrange/contract';
import { type RawBuilder, type SqlBool, sql } from 'kysely';
import type { Database } from '../engine/database';
import { outdate } from '../links/links';
import type { Span } from '../query/span';
import { within } from './rows';

/** A link's reads in a span. Each optional field narrows them to those that match it. */
export interface Stretch extends Span {
  linkId: number;
  /** That arrived at or after this time. */
  sinceMs?: number;
  distanceM?: number;
  placeM?: Place;
}

/** Null takes the measurement away. */
export type MeasuredChange = { distanceM: number | null } | { placeM: Place | null };

function inStretch(stretch: Stretch): RawBuilder<SqlBool> {
  const { linkId, sinceMs, distanceM, placeM } = stretch;
  const conditions = [within(linkId, stretch)];
  if (sinceMs !== undefined) conditions.push(sql`arrival_ms >= ${sinceMs}`);
  if (distanceM !== undefined) conditions.push(sql`distance_m = ${distanceM}`);
  if (placeM) conditions.push(sql`x_m = ${placeM[0]} and y_m = ${placeM[1]}`);
  return sql`${sql.join(conditions, sql` and `)}`;
}

export function measure(
  { write }: Database,
  stretches: readonly Stretch[],
  change: MeasuredChange,
  nowMs: number,
): Promise<void> {
  const columns =
    'distanceM' in change
      ? { distance_m: change.distanceM }
      : { x_m: change.placeM?.[0] ?? null, y_m: change.placeM?.[1] ?? null };
  return write(async (queries) => {
    for (const stretch of stretches) {
      await outdate(queries, sql`id = ${stretch.linkId}`, nowMs, stretch);
      await queries.updateTable('reads').set(columns).where(inStretch(stretch)).execute();
    }
  });
}
