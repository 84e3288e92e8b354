import type { Position } from '@tagrange/contract';
import { SURELY_IN, smallest, type Zone } from './zones';

/** The gap between this and SURELY_IN keeps a tag on a border where it was. */
const LEAVE = 0.2;
/** A ring or a mirror image spreads thin over any zone, which is no sign of having left it. */
const LEAVE_IF_VAGUE = 0.02;
/** One sweep of a hop table, within which a moved tag's antennas still disagree. */
const HOLD_MS = 10_000;
/** A trail combines the antennas at one moment, so a tag on one need not wait for a sweep. */
const MOVING_HOLD_MS = 1000;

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
  const holdMs = position.moving ? MOVING_HOLD_MS : HOLD_MS;
  return nowMs - sinceMs >= holdMs ? { zone } : { zone: state.zone, pending: { zone, sinceMs } };
}

/** Of nested zones, the smallest. */
function indicatedZone(current: string | null, position: Position, zones: readonly Zone[]): string | null {
  // A tag under way that no trail follows has no region, which says nothing of its zone.
  if (position.antennas.length === 0 && !(position.moving && position.status === 'ok')) return current;
  const probabilityOf = (zone: string | null): number =>
    position.zones.find(({ name }) => name === zone)?.probability ?? 0;
  const zone = smallest(zones.filter(({ name }) => probabilityOf(name) >= (name === current ? LEAVE : SURELY_IN)));
  if (zone !== undefined) return zone;
  return position.status !== 'ok' && probabilityOf(current) >= LEAVE_IF_VAGUE ? current : null;
}
