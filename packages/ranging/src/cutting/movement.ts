/**
 * A still tag repeats its phase and RSSI whenever the reader returns to a channel. Each return is a vote,
 * and Page's cumulative sum finds where the votes turn.
 */
import { densest, foldHalfTurn } from '../half-turns';
import { clamp, normalDensity } from '../statistics';
import type { Visit } from './visits';

/** The share of returns whose phase is as good as random: for a still tag, and for one that has moved. */
const STRAY = { still: 0.15, moved: 0.8 };
/** Summed log likelihood ratios. A false departure splits a good scan, so it needs more than a false arrival. */
const DEPARTED = 18;
const SETTLED = 9;
const REFERENCE_VISITS = 5;
const RSSI_TOLERANCE_DB = 4;
/** Somebody who stands in the way can change a still tag's RSSI by more than that, and leave its phase. */
const SHADED_SHARE = 0.2;
/** Returns that must repeat before a tag counts as having been still. */
const STILL_RETURNS = 12;
/** How far a still tag's phase strays between visits. People walking past set the floor. */
const WANDER_RAD = { typical: 0.25, min: 0.15, max: 0.35 };
const REPEAT_RAD = 0.35;

function sameStrength(a: Visit, b: Visit): boolean {
  return a.rssiDbm === null || b.rssiDbm === null || Math.abs(a.rssiDbm - b.rssiDbm) <= RSSI_TOLERANCE_DB;
}

/** The log likelihood ratio of "moved" to "still" for one return. */
function vote(differenceRad: number, asStrong: boolean, wanderRad: number): number {
  const near = (asStrong ? 1 : SHADED_SHARE) * Math.PI * normalDensity(differenceRad, wanderRad ** 2);
  return Math.log((STRAY.moved + (1 - STRAY.moved) * near) / (STRAY.still + (1 - STRAY.still) * near));
}

/** Positive if two visits to one channel look like two places. */
export function voteOn(a: Visit, b: Visit): number {
  return vote(foldHalfTurn(a.phaseRad - b.phaseRad), sameStrength(a, b), WANDER_RAD.typical);
}

/** Whether the phase repeats from one sweep to the next on far more channels than chance would have it. */
export function repeatsEachSweep(visits: readonly Visit[]): boolean {
  const lastDwell = new Map<number, Visit>();
  let [returns, repeats] = [0, 0];
  for (const [i, visit] of visits.entries()) {
    const earlier = lastDwell.get(visit.channel);
    if (earlier && visits[i - 1].channel !== visit.channel) {
      returns += 1;
      if (Math.abs(foldHalfTurn(visit.phaseRad - earlier.phaseRad)) < REPEAT_RAD) repeats += 1;
    }
    lastDwell.set(visit.channel, visit);
  }
  const chance = (2 * REPEAT_RAD) / Math.PI;
  return repeats > Math.max(0.4 * returns, chance * returns + 3 * Math.sqrt(returns * chance * (1 - chance)));
}

export interface Change {
  /** The first visit of the new state. */
  at: Visit;
  /** The visit that settled the matter. */
  seenAt: Visit;
}

/** The first change from how the channels looked in the scan's early visits, so that a slow creep adds up too. */
export function findDeparture(visits: readonly Visit[]): (Change & { wasStill: boolean }) | null {
  const early = new Map<number, Visit[]>();
  let squares = 3 * WANDER_RAD.typical ** 2;
  let evidence = 0;
  let repeated = 0;
  let start = { at: visits[0], wasStill: false };
  for (const visit of visits) {
    const references = early.get(visit.channel);
    if (!references) {
      early.set(visit.channel, [visit]);
      continue;
    }
    if (evidence === 0) start = { at: visit, wasStill: repeated >= STILL_RETURNS };
    const differenceRad = foldHalfTurn(visit.phaseRad - densest(references.map(({ phaseRad }) => phaseRad)));
    const wanderRad = clamp(1.2 * Math.sqrt(squares / (3 + repeated)), WANDER_RAD.min, WANDER_RAD.max);
    const asStrong = references.some((reference) => sameStrength(visit, reference));
    evidence = Math.max(0, evidence + vote(differenceRad, asStrong, wanderRad));
    if (evidence > DEPARTED) return { ...start, seenAt: visit };
    if (evidence === 0) {
      squares += differenceRad ** 2;
      repeated++;
    }
    if (references.length < REFERENCE_VISITS) references.push(visit);
  }
  return null;
}

/** Where a moving tag came to rest: the earliest visit that returns after `since` go on repeating. */
export function findArrival(visits: readonly Visit[], since: Visit): Change | null {
  const lastDwell = new Map<number, Visit>();
  let evidence = 0;
  let at = since;
  for (const [i, visit] of visits.entries()) {
    const earlier = lastDwell.get(visit.channel);
    if (earlier && visit.from > since.from) {
      if (evidence === 0) at = earlier;
      evidence = Math.max(0, evidence - voteOn(visit, earlier));
      if (evidence > SETTLED) return { at, seenAt: visit };
    }
    const next = visits[i + 1];
    if (next && next.channel !== visit.channel) lastDwell.set(visit.channel, visit);
  }
  return null;
}
