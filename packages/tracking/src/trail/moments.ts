/** Gathers the fixes of all antennas into moments, two a second. */
import type { LinkRead } from '../read';
import type { Sign } from '../track/sign';
import type { Fix } from '../track/tracker';
import type { PlacedAntenna } from './antenna';
import { type Glimpse, glimpseOf } from './glimpses';
import { type HopClock, hopClockOf } from './hop-clock';

export interface HeardAt {
  /** The antennas of one reader hop together. */
  reader: string;
  antenna: PlacedAntenna;
  sign: Sign;
  fixes: readonly Fix[];
}

/** What one antenna heard in one moment. */
export interface Hearing {
  /** Its place in the list of antennas. */
  index: number;
  levelDb: number | null;
  levelVariance: number;
  /** Null where the phase was lost. `isNew` says that the displacement does not follow on from the last one. */
  phase: { awayM: number; velocityMps: number; isNew: boolean; slopeM: number; slopeVariance: number } | null;
  /** From where the phase was lost, or had no frequency. */
  glimpses: Glimpse[];
}

export interface Moment {
  /** Of its last read. */
  timeUs: number;
  hearings: Hearing[];
  /** The share of moments in which the best antenna hears the tag. On a busy reader, silence says little. */
  attention: number;
  /** What the phase shows. One antenna cannot see a tag go round it, so `still` takes two. */
  pace: 'still' | 'moving' | 'unknown';
}

export const MOMENT_US = 500_000;
/** How far one channel's level strays from the mean of all. */
const FADING_DB = 2.5;

interface Slot {
  fixes: Fix[];
  glimpses: Glimpse[];
}

function hearingOf(
  index: number,
  { fixes, glimpses }: Slot,
  timeUs: number,
  lossesBefore: number | undefined,
): Hearing {
  const levels = fixes.flatMap(({ read }) => read.rssiDbm ?? []);
  const { read, awayM, velocityMps, losses, slopeM, slopeVariance } = fixes[fixes.length - 1];
  const levelDb = levels.length > 0 ? levels.reduce((a, b) => a + b) / levels.length : null;
  // A moment holds only two or three channels, however many reads it has.
  const hearing = { index, levelDb, levelVariance: FADING_DB ** 2 / Math.min(2.5, levels.length), glimpses };
  if (slopeM === null || velocityMps === null) return { ...hearing, phase: null };
  const aheadM = (velocityMps * (timeUs - read.timeUs)) / 1e6;
  return {
    ...hearing,
    phase: { awayM: awayM + aheadM, velocityMps, isNew: losses !== lossesBefore, slopeM, slopeVariance },
  };
}

/** Each antenna's. */
function clocksOf(heard: readonly HeardAt[]): HopClock[] {
  const readsOf = (name: string): LinkRead[] =>
    heard.flatMap(({ reader, fixes }) => (reader === name ? fixes.map(({ read }) => read) : []));
  const clocks = new Map<string, HopClock>();
  return heard.map(({ reader }) => (read) => {
    const clock = clocks.get(reader) ?? hopClockOf(readsOf(reader));
    clocks.set(reader, clock);
    return clock(read);
  });
}

function slotsOf(heard: readonly HeardAt[]): Slot[][] {
  const byTime = new Map<number, Slot[]>();
  const clocks = clocksOf(heard);
  heard.forEach(({ fixes, sign }, index) => {
    fixes.forEach((fix, i) => {
      const key = Math.floor(fix.read.timeUs / MOMENT_US);
      const slots = byTime.get(key) ?? heard.map((): Slot => ({ fixes: [], glimpses: [] }));
      byTime.set(key, slots);
      slots[index].fixes.push(fix);
      const glimpse = i > 0 && fix.velocityMps === null && glimpseOf(fixes[i - 1].read, fix.read, sign, clocks[index]);
      if (glimpse) slots[index].glimpses.push(glimpse);
    });
  });
  return [...byTime].sort(([a], [b]) => a - b).map(([, slots]) => slots);
}

export function momentsOf(heard: readonly HeardAt[]): Moment[] {
  /** Each antenna's count of losses when it last held the phase. */
  const losses: (number | undefined)[] = [];
  const moments: Moment[] = [];
  const all = slotsOf(heard);
  const attention = Math.max(
    ...heard.map((_, i) => all.filter((slots) => slots[i].fixes.length > 0).length / all.length),
  );
  for (const slots of all) {
    const timeUs = Math.max(...slots.map(({ fixes }) => fixes.at(-1)?.read.timeUs ?? -Infinity));
    const hearings: Hearing[] = [];
    let [still, moving] = [0, 0];
    slots.forEach((slot, index) => {
      if (slot.fixes.length === 0) return;
      const hearing = hearingOf(index, slot, timeUs, losses[index]);
      hearings.push(hearing);
      const isResting = slot.fixes.every(({ resting }) => resting);
      if (isResting && !hearing.phase) still++;
      if (!hearing.phase) return;
      if (slot.fixes.some((fix) => fix.moving)) moving++;
      else if (isResting || !hearing.phase.isNew || moments.length === 0) still++;
      losses[index] = slot.fixes[slot.fixes.length - 1].losses;
    });
    const rest = still >= (moments.at(-1)?.pace === 'still' ? 1 : 2) ? 'still' : 'unknown';
    moments.push({ timeUs, hearings, attention, pace: moving > still / 2 ? 'moving' : rest });
  }
  return moments;
}
