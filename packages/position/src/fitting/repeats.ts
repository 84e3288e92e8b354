/** A tag that has not moved has the same echoes each time, so its signals repeat far more closely than any law fits them. */
import { isMeasured, type Stay, type StayLink } from './survey';

/** A slope may differ by more than this, by as much as the scans' own standard deviation. */
const SAME = { slopeM: 0.2, levelDb: 1 };

/** How one antenna's signal of a tag changed between two stays. A quantity that either lacks is null. */
export interface Shift {
  link: StayLink;
  slopeM: number | null;
  levelDb: number | null;
  isSame: boolean;
}

/** One for each antenna that heard both stays. */
export function shiftsBetween(earlier: Stay, later: Stay): Shift[] {
  return later.links.flatMap((link) => {
    const before = earlier.links.find(({ reader, antenna }) => antenna === link.antenna && reader === link.reader);
    if (!before) return [];
    const [from, to] = [before.signal, link.signal];
    const slopeM = from.slope && to.slope ? to.slope.distanceM - from.slope.distanceM : null;
    const levelDb = from.levelDb === null || to.levelDb === null ? null : to.levelDb - from.levelDb;
    if (slopeM === null && levelDb === null) return [];
    const allowedM = SAME.slopeM + ((from.slope?.sdM ?? 0) + (to.slope?.sdM ?? 0)) / 2;
    return { link, slopeM, levelDb, isSame: Math.abs(slopeM ?? 0) < allowedM && Math.abs(levelDb ?? 0) < SAME.levelDb };
  });
}

function isRepeat(stay: Stay, other: Stay): boolean {
  const shifts = shiftsBetween(other, stay);
  const same = shifts.filter(({ isSame }) => isSame).length;
  return same >= 2 && same >= 0.75 * shifts.length;
}

/** Keeps the newest of a tag's unmeasured stays at one place, since the others would count its echoes again. */
export function withoutRepeats(stays: readonly Stay[]): Stay[] {
  const kept = new Map<string, Stay[]>();
  for (const stay of stays.toSorted((a, b) => Number(isMeasured(b)) - Number(isMeasured(a)) || b.timeMs - a.timeMs)) {
    const others = kept.get(stay.epc) ?? [];
    if (isMeasured(stay) || !others.some((other) => isRepeat(stay, other))) kept.set(stay.epc, [...others, stay]);
  }
  return stays.filter((stay) => kept.get(stay.epc)?.includes(stay));
}
