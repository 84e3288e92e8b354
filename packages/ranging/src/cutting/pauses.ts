/**
 * Tags are often moved while nobody reads them. Since a pause says when that would have been, one comparison of the
 * channels before and after it finds moves that are too slight for the running test.
 */
import { foldHalfTurn } from '../half-turns';
import { mean, median } from '../statistics';
import type { Change } from './movement';
import type { Visit } from './visits';

/** A weak tag can go unheard for a shorter time. */
const PAUSE_US = 4e6;
/** Visits this long before and after a pause are compared: a sweep, and a second for channels that it missed. */
const COMPARED_US = 20e6;
const MIN_RETURNS = 10;
/** How far a still tag's phase and level stray between sweeps, where people walk about. */
const WANDER = { phaseRad: 0.2, levelDb: 1.2 };
const MAX_LEVEL_DB = 6;
/** The mean of the two changes, each in units of its wander. */
const MOVED = 2.3;
/** A change that is noticed this soon before a pause, or this long after it, happened in it. */
const NEAR_VISITS = { before: 8, after: 25 };

function pausesIn(visits: readonly Visit[]): number[] {
  return [...visits.keys()].filter((i) => i > 0 && visits[i].timeUs - visits[i - 1].timeUs >= PAUSE_US);
}

/** `after` runs up to the next pause. */
function movedBetween(before: readonly Visit[], after: readonly Visit[]): boolean {
  const lastUs = before[before.length - 1].timeUs;
  const latest = new Map(
    before.filter(({ timeUs }) => lastUs - timeUs <= COMPARED_US).map((visit) => [visit.channel, visit]),
  );
  const compared = after.filter(
    ({ timeUs, channel }) => timeUs - after[0].timeUs <= COMPARED_US && latest.has(channel),
  );
  if (compared.length < MIN_RETURNS) return false;
  const pairs = compared.map((visit) => [latest.get(visit.channel) as Visit, visit]);
  const phase = median(pairs.map(([a, b]) => Math.abs(foldHalfTurn(b.phaseRad - a.phaseRad)))) / WANDER.phaseRad;
  const levels = pairs.flatMap(([a, b]) =>
    a.rssiDbm === null || b.rssiDbm === null ? [] : Math.min(MAX_LEVEL_DB, Math.abs(b.rssiDbm - a.rssiDbm)),
  );
  const level = levels.length > 0 ? mean(levels) / WANDER.levelDb : phase;
  return (phase + level) / 2 > MOVED;
}

/** The visit that ends the first pause in which the tag was moved. */
export function findMoveInPause(visits: readonly Visit[]): Visit | undefined {
  const pauses = pausesIn(visits);
  const at = pauses.find((place, k) => movedBetween(visits.slice(0, place), visits.slice(place, pauses[k + 1])));
  return at === undefined ? undefined : visits[at];
}

/** The same change, but at a pause if one is near. */
export function snappedToPause(visits: readonly Visit[], change: Change): Change {
  const at = visits.indexOf(change.at);
  const pause = pausesIn(visits).find(
    (place) =>
      place - at <= NEAR_VISITS.before && at - place <= NEAR_VISITS.after && visits[place].from <= change.seenAt.from,
  );
  return pause === undefined ? change : { ...change, at: visits[pause] };
}
