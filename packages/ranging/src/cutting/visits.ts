import { densest } from '../half-turns';
import { channelKey, hasPhase, type ScanRead } from '../scan';
import { median } from '../statistics';

/** A short run of reads on one channel. */
export interface Visit {
  /** The index of its first read. */
  from: number;
  timeUs: number;
  frequencyMhz: number;
  /** Modulo π. */
  phaseRad: number;
  rssiDbm: number | null;
}

/** A longer dwell, as on European readers, makes several visits. */
export const MAX_VISIT_US = 500_000;

/** The visits among reads `from` up to `to`. */
export function visitsOf(reads: readonly ScanRead[], from: number = 0, to: number = reads.length): Visit[] {
  const visits: Visit[] = [];
  let next = from;
  while (next < to) {
    const start = next++;
    const first = reads[start];
    if (!hasPhase(first)) continue;
    const phases = [first.phaseRad];
    const levels = first.rssiDbm === null ? [] : [first.rssiDbm];
    for (; next < to && reads[next].timeUs - first.timeUs < MAX_VISIT_US; next++) {
      const read = reads[next];
      if (!hasPhase(read)) continue;
      if (channelKey(read.frequencyMhz) !== channelKey(first.frequencyMhz)) break;
      phases.push(read.phaseRad);
      if (read.rssiDbm !== null) levels.push(read.rssiDbm);
    }
    const { timeUs, frequencyMhz } = first;
    visits.push({
      from: start,
      timeUs,
      frequencyMhz,
      phaseRad: densest(phases),
      rssiDbm: levels.length > 0 ? median(levels) : null,
    });
  }
  return visits;
}
