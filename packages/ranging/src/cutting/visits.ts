import { densest } from '../half-turns';
import { channelKey, type ScanRead } from '../scan';
import { median } from '../statistics';

/** A short run of reads on one channel. */
export interface Visit {
  /** The index of its first read. */
  from: number;
  timeUs: number;
  /** The same for every visit to one channel, whether its frequency is known or only its index. */
  channel: number;
  /** NaN for want of a hop table. */
  frequencyMhz: number;
  /** Modulo π. */
  phaseRad: number;
  rssiDbm: number | null;
}

/** A longer dwell, as on European readers, makes several visits. */
export const MAX_VISIT_US = 500_000;

/** Null if the read has no phase, or does not say which channel it is on. */
export function channelOf({ phaseRad, frequencyMhz, channelIndex }: ScanRead): number | null {
  if (phaseRad === null) return null;
  if (frequencyMhz !== null) return channelKey(frequencyMhz);
  return channelIndex === undefined ? null : -channelIndex;
}

/** The visits among reads `from` up to `to`. */
export function visitsOf(reads: readonly ScanRead[], from: number = 0, to: number = reads.length): Visit[] {
  const visits: Visit[] = [];
  let next = from;
  while (next < to) {
    const start = next++;
    const first = reads[start];
    const channel = channelOf(first);
    if (channel === null) continue;
    const phases = [first.phaseRad as number];
    const levels = first.rssiDbm === null ? [] : [first.rssiDbm];
    for (; next < to && reads[next].timeUs - first.timeUs < MAX_VISIT_US; next++) {
      const read = reads[next];
      const own = channelOf(read);
      if (own === null) continue;
      if (own !== channel) break;
      phases.push(read.phaseRad as number);
      if (read.rssiDbm !== null) levels.push(read.rssiDbm);
    }
    visits.push({
      from: start,
      timeUs: first.timeUs,
      channel,
      frequencyMhz: first.frequencyMhz ?? Number.NaN,
      phaseRad: densest(phases),
      rssiDbm: levels.length > 0 ? median(levels) : null,
    });
  }
  return visits;
}
