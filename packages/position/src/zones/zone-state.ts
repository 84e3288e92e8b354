import type { Position } from '@tagrange/contract';
import { polygonArea } from 'd3-polygon';
import type { Zone } from './zones';

/** The gap between these two keeps a tag on a border where it was. */
const ENTER = 0.8;
const LEAVE = 0.2;
/** A ring or a mirror image spreads thin over any zone, which is no sign of having left it. */
const LEAVE_IF_VAGUE = 0.02;
/** One sweep of a hop table, within which a moved tag's antennas still disagree. */
const HOLD_MS = 10_000;

export interface ZoneState {
  /** Null outside every zone. */
  zone: string | null;
  /** A change that has not yet lasted long enough. */
  pending?: { zone: string | null; sinceMs: number };
}

/** A tag's zone, given its newest position. Call it again while a change is pending, as time alone confirms one. */
export function nextZoneState(state: ZoneState, position: Position, zones: readonly Zone[], nowMs: number): ZoneState {
  if (position.stale) return { zone: null };
  const zone = indicatedZone(state.zone, position, zones);
  if (zone === state.zone) return { zone };
  const sinceMs = state.pending?.zone === zone ? state.pending.sinceMs : nowMs;
  return nowMs - sinceMs >= HOLD_MS ? { zone } : { zone: state.zone, pending: { zone, sinceMs } };
}

/** Of nested zones, the smallest. */
function indicatedZone(current: string | null, position: Position, zones: readonly Zone[]): string | null {
  // A tag under way has no region, which says nothing of its zone.
  if (position.antennas.length === 0) return current;
  const probabilityOf = (zone: string | null): number =>
    position.zones.find(({ name }) => name === zone)?.probability ?? 0;
  const area = ({ polygonM }: Zone): number => Math.abs(polygonArea(polygonM));
  const [smallest] = zones
    .filter(({ name }) => probabilityOf(name) >= (name === current ? LEAVE : ENTER))
    .sort((a, b) => area(a) - area(b));
  if (smallest) return smallest.name;
  return position.status !== 'ok' && probabilityOf(current) >= LEAVE_IF_VAGUE ? current : null;
}
