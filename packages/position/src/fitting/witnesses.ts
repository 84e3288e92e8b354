/**
 * Finds changes of the equipment from tags that stayed put. Such a tag looks the same as before to the other antennas.
 * A new cable then shifts all of them alike at its own antenna, and a move gives each of them new echoes.
 */
import type { Antenna } from '@tagrange/contract';
import { antennaKey } from '../room/model';
import { median } from './averages';
import { MIN_CABLE_CHANGE_M } from './faults';
import { type Shift, shiftsBetween } from './repeats';
import type { Stay, StayLink } from './survey';

/** A change needs this many witnesses, and this share of all the tags that ever stayed put at its antenna. */
const QUORUM = { tags: 3, share: 0.25 };
/** Of the witnesses, the share that must have changed. */
const AGREEING = 0.7;
/** Of the tags heard before and after, the share that must have stayed put. Fewer may only seem to have, by chance. */
const STAYING = 0.25;
/** Shifts are alike if half of them are within this of their median. */
const ALIKE = { slopeM: 0.5, levelDb: 0.6 };
const MAX_CHANGES = 4;

export interface Change extends Antenna {
  /** It came after `fromMs`, and by `toMs`. */
  fromMs: number;
  toMs: number;
  /** The shift that all tags share, or null if each shifted in its own way, as when the antenna is moved. */
  shared: { slopeM: number; levelDb: number } | null;
}

/** What one tag says of one antenna, from one of its stays to the next. */
interface Testimony extends Shift {
  later: Stay;
  fromMs: number;
  stayedPut: boolean;
}

function testimoniesOf(stays: readonly Stay[]): Testimony[] {
  const last = new Map<string, Stay>();
  return stays
    .toSorted((a, b) => a.timeMs - b.timeMs)
    .flatMap((later) => {
      const earlier = last.get(later.epc);
      last.set(later.epc, later);
      if (!earlier || (earlier.placeM && later.placeM && String(earlier.placeM) !== String(later.placeM))) return [];
      const shifts = shiftsBetween(earlier, later);
      const same = shifts.filter(({ isSame }) => isSame).length;
      return shifts.map((shift) => {
        const sameElsewhere = same - Number(shift.isSame);
        const stayedPut = sameElsewhere >= 2 && sameElsewhere >= 0.6 * (shifts.length - 1);
        return { ...shift, later, fromMs: earlier.timeMs, stayedPut };
      });
    });
}

function sharedShift(witnesses: readonly Testimony[]): Change['shared'] {
  const [slopeM, levelDb] = (['slopeM', 'levelDb'] as const).map((quantity) => {
    const shifts = witnesses.flatMap((witness) => witness[quantity] ?? []);
    if (shifts.length === 0) return 0;
    const middle = median(shifts);
    return median(shifts.map((shift) => Math.abs(shift - middle))) < ALIKE[quantity] ? middle : null;
  });
  return slopeM === null || levelDb === null ? null : { slopeM, levelDb };
}

/** The change that the most tags witnessed. */
function clearestChange(testimonies: readonly Testimony[]): Change | null {
  const hasChanged = ({ stayedPut, isSame }: Testimony): boolean => stayedPut && !isSame;
  let clearest: { count: number; change: Change } | undefined;
  for (const key of new Set(testimonies.filter(hasChanged).map(({ link }) => antennaKey(link)))) {
    const ofAntenna = testimonies.filter(({ link }) => antennaKey(link) === key);
    const stayers = new Set(ofAntenna.filter(({ stayedPut }) => stayedPut).map(({ later }) => later.epc));
    const quorum = Math.max(QUORUM.tags, QUORUM.share * stayers.size);
    for (const { link, later } of ofAntenna.filter(hasChanged)) {
      const toMs = later.timeMs;
      const spanning = ofAntenna.filter((one) => one.fromMs < toMs && toMs <= one.later.timeMs);
      const witnesses = spanning.filter(({ stayedPut }) => stayedPut);
      const changed = witnesses.filter(hasChanged);
      const isClear = changed.length >= AGREEING * witnesses.length && witnesses.length >= STAYING * spanning.length;
      if (!isClear || changed.length < quorum || changed.length <= (clearest?.count ?? 0)) continue;
      const fromMs = Math.max(...changed.map((one) => one.fromMs));
      const change = { reader: link.reader, antenna: link.antenna, fromMs, toMs, shared: sharedShift(witnesses) };
      clearest = { count: changed.length, change };
    }
  }
  return clearest?.change ?? null;
}

/** The stay as the antenna would hear it today. Where that cannot be known, it loses the antenna's link. */
function after(change: Change, stay: Stay): Stay {
  if (stay.timeMs >= change.toMs) return stay;
  const { shared } = change;
  const links = stay.links.flatMap((link): StayLink | StayLink[] => {
    if (antennaKey(link) !== antennaKey(change)) return link;
    if (!shared || stay.timeMs > change.fromMs) return [];
    const { slope, levelDb, looks } = link.signal;
    const signal = {
      slope: slope && { ...slope, distanceM: slope.distanceM + shared.slopeM },
      levelDb: levelDb === null ? null : levelDb + shared.levelDb,
      looks,
    };
    return { ...link, signal };
  });
  return { ...stay, links };
}

export interface Witnessed {
  /** With every change taken out. */
  stays: Stay[];
  changes: Change[];
  /** Tags at measured places whose slope has jumped at one antenna, with too few others to say why. */
  alarms: (Antenna & { epc: string; slopeM: number })[];
}

export function hearWitnesses(all: readonly Stay[]): Witnessed {
  let stays = [...all];
  const changes: Change[] = [];
  while (changes.length < MAX_CHANGES) {
    const change = clearestChange(testimoniesOf(stays));
    if (!change) break;
    changes.push(change);
    stays = stays.map((stay) => after(change, stay));
  }
  const alarms = testimoniesOf(stays).flatMap(({ link: { reader, antenna }, later, stayedPut, isSame, slopeM }) =>
    later.placeM && stayedPut && !isSame && slopeM !== null && Math.abs(slopeM) > MIN_CABLE_CHANGE_M
      ? { reader, antenna, epc: later.epc, slopeM }
      : [],
  );
  return { stays, changes, alarms };
}
