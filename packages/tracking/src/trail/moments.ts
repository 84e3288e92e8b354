/** Gathers the fixes of all antennas into moments, two a second. */
import { RAD_PER_MHZ_PER_M } from '@tagrange/ranging';
import type { Sign } from '../track/sign';
import type { Fix } from '../track/tracker';
import type { PlacedAntenna } from './antenna';

export interface HeardAt {
  antenna: PlacedAntenna;
  sign: Sign;
  fixes: readonly Fix[];
}

/** Two reads so close together that they may share a channel. If they do, the turn of phase between them shows a speed. */
export interface Glimpse {
  /** Rises with distance. */
  turnRad: number;
  radPerMps: number;
  elapsedS: number;
  sameChannel: number;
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
  /** What the phase shows. One antenna cannot see a tag go round it, so `still` takes two. */
  pace: 'still' | 'moving' | 'unknown';
}

export const MOMENT_US = 500_000;
/** How far one channel's level strays from the mean of all. */
const FADING_DB = 2.5;
/** Readers that hop stay on a channel for about this long, near this frequency. */
const USUAL = { dwellS: 0.2, frequencyMhz: 915 };
/** Even a named channel can be wrong, where a reader merges replies over a hop. */
const NAMED_CHANNEL_CHANCE = 0.8;

function glimpseOf(before: Fix | undefined, { read, velocityMps }: Fix, sign: Sign): Glimpse | null {
  if (!before || velocityMps !== null || read.frequencyMhz !== before.read.frequencyMhz) return null;
  const [fromRad, toRad] = [before.read.phaseRad, read.phaseRad];
  const elapsedS = (read.timeUs - before.read.timeUs) / 1e6;
  // Some readers that do not measure phase report a constant.
  if (fromRad === null || toRad === null || fromRad === toRad || elapsedS >= USUAL.dwellS) return null;
  return {
    turnRad: sign * (toRad - fromRad),
    radPerMps: RAD_PER_MHZ_PER_M * (read.frequencyMhz ?? USUAL.frequencyMhz) * elapsedS,
    elapsedS,
    sameChannel: read.frequencyMhz === null ? 1 - elapsedS / USUAL.dwellS : NAMED_CHANNEL_CHANCE,
  };
}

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

function slotsOf(heard: readonly HeardAt[]): Slot[][] {
  const byTime = new Map<number, Slot[]>();
  heard.forEach(({ fixes, sign }, index) => {
    fixes.forEach((fix, i) => {
      const key = Math.floor(fix.read.timeUs / MOMENT_US);
      const slots = byTime.get(key) ?? heard.map((): Slot => ({ fixes: [], glimpses: [] }));
      byTime.set(key, slots);
      slots[index].fixes.push(fix);
      const glimpse = glimpseOf(fixes[i - 1], fix, sign);
      if (glimpse) slots[index].glimpses.push(glimpse);
    });
  });
  return [...byTime].sort(([a], [b]) => a - b).map(([, slots]) => slots);
}

export function momentsOf(heard: readonly HeardAt[]): Moment[] {
  /** Each antenna's count of losses when it last held the phase. */
  const losses: (number | undefined)[] = [];
  const moments: Moment[] = [];
  for (const slots of slotsOf(heard)) {
    const timeUs = Math.max(...slots.map(({ fixes }) => fixes.at(-1)?.read.timeUs ?? -Infinity));
    const hearings: Hearing[] = [];
    let [still, moving] = [0, 0];
    slots.forEach((slot, index) => {
      if (slot.fixes.length === 0) return;
      const hearing = hearingOf(index, slot, timeUs, losses[index]);
      hearings.push(hearing);
      if (!hearing.phase) return;
      if (slot.fixes.some((fix) => fix.moving)) moving++;
      else if (!hearing.phase.isNew || moments.length === 0) still++;
      losses[index] = slot.fixes[slot.fixes.length - 1].losses;
    });
    const rest = still >= (moments.at(-1)?.pace === 'still' ? 1 : 2) ? 'still' : 'unknown';
    moments.push({ timeUs, hearings, pace: moving > still / 2 ? 'moving' : rest });
  }
  return moments;
}
