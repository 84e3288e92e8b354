import type { ScanBounds } from '@tagrange/store';
import type { CutScan } from './recut';

/** Readers whose clock was never set count from 1970 or 2000. No UHF reader reported phase before this. */
const UNSET_BEFORE_US = Date.UTC(2005, 0) * 1000;
/** A clock this far ahead of ours is wrong, and not just drifting. */
const AHEAD_US = 30 * 60e6;
/** Late reads come in a burst. Reads that keep coming for this many seconds are live. */
const LIVE_SECONDS = 10;

type Candidate = ScanBounds & Partial<Pick<CutScan, 'list'>>;

const isUnset = (scan: Candidate): boolean => scan.endUs < UNSET_BEFORE_US;
const isAhead = (scan: Candidate): boolean => scan.endUs - 1000 * scan.arrivalMs > AHEAD_US;

function secondsHeardSince({ list = [] }: Candidate, sinceMs: number): number {
  return new Set(
    list.filter(({ arrivalMs }) => arrivalMs > sinceMs).map(({ arrivalMs }) => Math.floor(arrivalMs / 1000)),
  ).size;
}

/** Whether the scan with the earlier time is in truth the later one. If not, its reads were only delivered late. */
function clockWentBack(earlier: Candidate, later: Candidate): boolean {
  if (earlier.arrivalMs <= later.arrivalMs) return false;
  const wasReset = isUnset(earlier) && !isUnset(later);
  const wasCorrected = isAhead(later) && !isAhead(earlier) && later.startUs - earlier.endUs > AHEAD_US;
  return wasReset || wasCorrected || secondsHeardSince(earlier, later.arrivalMs) >= LIVE_SECONDS;
}

function newer(a: Candidate, b: Candidate): Candidate {
  const [earlier, later] = (a.startUs - b.startUs || a.skip - b.skip) < 0 ? [a, b] : [b, a];
  return clockWentBack(earlier, later) ? earlier : later;
}

/** The scan that says where the tag is now: the latest by the reader's clock, unless that clock was put back. */
export function pickNewest(incumbent: Candidate | undefined, changed: readonly CutScan[]): Candidate | undefined {
  const byArrival = changed.toSorted((a, b) => a.arrivalMs - b.arrivalMs);
  return byArrival.reduce<Candidate | undefined>((newest, scan) => (newest ? newer(newest, scan) : scan), incumbent);
}
