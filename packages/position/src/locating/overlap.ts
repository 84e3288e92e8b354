import type { Estimate } from '@tagrange/contract';

/** Antennas take turns and their scans are cut one by one, so scans that end this close together also count. */
const TURNS_MS = 10_000;
/** A reader whose reads are dated this long after their arrival has a wrong clock. */
const CLOCK_AHEAD_MS = 600_000;

interface Timed {
  estimate: Pick<Estimate, 'reader' | 'start' | 'end'>;
  /** When its newest read arrived, by the service's clock. */
  arrivalMs: number;
}

/** The newest scan, and those that overlap it in time. */
export function overlapping<Scan extends Timed>(scans: readonly Scan[]): Scan[] {
  const startMs = ({ estimate }: Scan): number => Date.parse(estimate.start);
  const endMs = ({ estimate }: Scan): number => Date.parse(estimate.end);
  const ahead = new Set(
    scans.filter((scan) => endMs(scan) > scan.arrivalMs + CLOCK_AHEAD_MS).map(({ estimate }) => estimate.reader),
  );
  // A clock that runs ahead must not make its reader's scans the newest for ever.
  const isAhead = ({ estimate }: Scan): number => Number(ahead.has(estimate.reader));
  const [newest, ...older] = scans.toSorted((a, b) => isAhead(a) - isAhead(b) || endMs(b) - endMs(a));
  if (!newest) return [];

  const kept = new Set([newest]);
  // A scan that began later than the newest one shows that the tag may have moved then.
  let sinceMs = startMs(newest);
  for (const scan of older) {
    if (startMs(scan) > endMs(newest) + TURNS_MS) continue;
    if (endMs(scan) < Math.min(sinceMs, endMs(newest) - TURNS_MS)) continue;
    kept.add(scan);
    sinceMs = Math.max(sinceMs, startMs(scan));
  }
  return scans.filter((scan) => kept.has(scan));
}
