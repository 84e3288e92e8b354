/**
 * A still tag repeats its phase and RSSI whenever the reader returns to a channel. Each return is a vote,
 * and Page's cumulative sum finds where the votes turn.
 */
import { Axis, foldHalfTurn } from '../half-turns';
import { channelKey } from '../scan';
import type { Visit } from './visits';

/** Log likelihood ratios, if 70% of returns differ after a move and 15% without one. */
const DIFFERS = Math.log(0.7 / 0.15);
const REPEATS = Math.log(0.3 / 0.85);
const DECISIVE = 11;
const RSSI_TOLERANCE_DB = 4;
/** Returns that must repeat before a tag counts as having been still. */
const STILL_RETURNS = 12;

/** How far a still tag's phase strays, learned from the returns that repeated. */
class Tolerance {
  private squares = 3 * 0.22 ** 2;
  private count = 3;

  admits(differenceRad: number): boolean {
    const limit = Math.min(0.75, Math.max(0.3, 3.2 * Math.sqrt(this.squares / this.count)));
    return Math.abs(differenceRad) < limit;
  }

  learn(differenceRad: number): void {
    this.squares += differenceRad ** 2;
    this.count++;
  }
}

function sameStrength(a: number | null, b: number | null): boolean {
  return a === null || b === null || Math.abs(a - b) <= RSSI_TOLERANCE_DB;
}

/** Whether two visits to one channel look like one place. */
export function repeats(a: Visit, b: Visit): boolean {
  return Math.abs(foldHalfTurn(a.phaseRad - b.phaseRad)) < 0.45 && sameStrength(a.rssiDbm, b.rssiDbm);
}

export interface Change {
  /** The first visit of the new state. */
  at: Visit;
  /** The visit that settled the matter. */
  seenAt: Visit;
}

/** The first change from how each channel has looked so far. */
export function findDeparture(visits: readonly Visit[]): (Change & { wasStill: boolean }) | null {
  const channels = new Map<number, { axis: Axis; rssiDbm: number | null; visits: number }>();
  const tolerance = new Tolerance();
  let evidence = 0;
  let repeated = 0;
  let start = { at: visits[0], wasStill: false };
  for (const visit of visits) {
    const key = channelKey(visit.frequencyMhz);
    const channel = channels.get(key) ?? { axis: new Axis(), rssiDbm: null, visits: 0 };
    channels.set(key, channel);
    if (channel.visits > 0) {
      if (evidence === 0) start = { at: visit, wasStill: repeated >= STILL_RETURNS };
      const differenceRad = foldHalfTurn(visit.phaseRad - channel.axis.angle);
      const same = tolerance.admits(differenceRad) && sameStrength(visit.rssiDbm, channel.rssiDbm);
      evidence = Math.max(0, evidence + (same ? REPEATS : DIFFERS));
      if (evidence > DECISIVE) return { ...start, seenAt: visit };
      if (evidence === 0) {
        tolerance.learn(differenceRad);
        repeated++;
      }
    }
    channel.axis.add(visit.phaseRad);
    channel.visits++;
    if (visit.rssiDbm !== null) {
      const before = channel.rssiDbm ?? visit.rssiDbm;
      channel.rssiDbm = before + (visit.rssiDbm - before) / channel.visits;
    }
  }
  return null;
}

/** Where a moving tag came to rest: the earliest visit that returns after `since` go on repeating. */
export function findArrival(visits: readonly Visit[], since: Visit): Change | null {
  const lastDwell = new Map<number, Visit>();
  let evidence = 0;
  let at = since;
  for (const [i, visit] of visits.entries()) {
    const key = channelKey(visit.frequencyMhz);
    const earlier = lastDwell.get(key);
    if (earlier && visit.from > since.from) {
      if (evidence === 0) at = earlier;
      evidence = Math.max(0, evidence - (repeats(visit, earlier) ? REPEATS : DIFFERS));
      if (evidence > DECISIVE) return { at, seenAt: visit };
    }
    const next = visits[i + 1];
    if (next && channelKey(next.frequencyMhz) !== key) lastDwell.set(key, visit);
  }
  return null;
}
