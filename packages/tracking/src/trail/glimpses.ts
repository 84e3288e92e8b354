/** Where the phase cannot be followed, two reads that share a channel still show a speed, by the turn between them. */
import { RAD_PER_MHZ_PER_M } from '@tagrange/ranging';
import type { LinkRead } from '../read';
import type { Sign } from '../track/sign';
import type { HopClock } from './hop-clock';

export interface Glimpse {
  /** Rises with distance. */
  turnRad: number;
  radPerMps: number;
  elapsedS: number;
  /** The chance that the two reads do share a channel. */
  sameChannel: number;
}

/** Readers that hop stay on a channel for about this long, near this frequency. */
const USUAL = { dwellS: 0.2, frequencyMhz: 915 };
/** Even a named channel can be wrong, where a reader merges replies over a hop. */
const NAMED_CHANNEL_CHANCE = 0.8;

const CLOCKED_CHANNEL_CHANCE = 0.9;
const NEGLIGIBLE_CHANCE = 0.02;
/** The doubt about the time of a hop, as a share of a dwell. */
const HOP_DOUBT = 0.05;

function sameChannelChance(before: LinkRead, read: LinkRead, elapsedS: number, clock: HopClock): number {
  const [from, to] = [clock(before), clock(read)];
  if (from !== null && to !== null) {
    const hop = Math.floor((from + to) / 2);
    const clearOf = (margin: number): number => 1 / (1 + Math.exp(-margin / HOP_DOUBT));
    return to < from ? 0 : CLOCKED_CHANNEL_CHANCE * clearOf(from - hop) * clearOf(hop + 1 - to);
  }
  if (read.frequencyMhz !== before.frequencyMhz) return 0;
  return read.frequencyMhz === null ? 1 - elapsedS / USUAL.dwellS : NAMED_CHANNEL_CHANCE;
}

export function glimpseOf(before: LinkRead, read: LinkRead, sign: Sign, clock: HopClock): Glimpse | null {
  const [fromRad, toRad] = [before.phaseRad, read.phaseRad];
  const elapsedS = (read.timeUs - before.timeUs) / 1e6;
  // Some readers that do not measure phase report a constant.
  if (fromRad === null || toRad === null || fromRad === toRad || elapsedS >= USUAL.dwellS) return null;
  const sameChannel = sameChannelChance(before, read, elapsedS, clock);
  if (sameChannel < NEGLIGIBLE_CHANCE) return null;
  const radPerMps = RAD_PER_MHZ_PER_M * (read.frequencyMhz ?? USUAL.frequencyMhz) * elapsedS;
  return { turnRad: sign * (toRad - fromRad), radPerMps, elapsedS, sameChannel };
}
