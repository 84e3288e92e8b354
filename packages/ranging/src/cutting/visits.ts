import { Axis } from '../half-turns';
import { channelKey, hasPhase, type ScanRead } from '../scan';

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
    const axis = Axis.of([first.phaseRad]);
    let rssiDbm = first.rssiDbm;
    for (; next < to && reads[next].timeUs - first.timeUs < MAX_VISIT_US; next++) {
      const read = reads[next];
      if (!hasPhase(read)) continue;
      if (channelKey(read.frequencyMhz) !== channelKey(first.frequencyMhz)) break;
      axis.add(read.phaseRad);
      // Collisions only ever lower a read's RSSI, so the strongest is the steadiest.
      if (read.rssiDbm !== null) rssiDbm = Math.max(rssiDbm ?? read.rssiDbm, read.rssiDbm);
    }
    visits.push({ from: start, timeUs: first.timeUs, frequencyMhz: first.frequencyMhz, phaseRad: axis.angle, rssiDbm });
  }
  return visits;
}
