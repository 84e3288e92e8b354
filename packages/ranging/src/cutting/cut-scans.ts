import { type Measurement, sameMeasurement } from '@tagrange/contract';
import type { ScanRead } from '../scan';
import { findArrival, findDeparture } from './movement';
import { findMoveInPause, snappedToPause } from './pauses';
import { MAX_VISIT_US, visitsOf } from './visits';

/** A cut for movement lies at most this long before the last read that decided it. */
export const SCAN_LOOKAHEAD_S = 40;

export interface ScanLimits {
  pauseS: number;
  maxLengthS: number;
}

type MarkedRead = ScanRead & Measurement;

function endOfRun(reads: readonly MarkedRead[], from: number, limits: ScanLimits): number {
  const first = reads[from];
  let to = from + 1;
  while (
    to < reads.length &&
    sameMeasurement(reads[to], first) &&
    reads[to].timeUs - reads[to - 1].timeUs < limits.pauseS * 1e6 &&
    reads[to].timeUs - first.timeUs <= limits.maxLengthS * 1e6
  ) {
    to++;
  }
  return to;
}

/** A still tag's scan ends when it leaves, and a moving tag's when it comes to rest. */
function endOfStay(reads: readonly ScanRead[], from: number, to: number): number {
  const visits = visitsOf(reads, from, to);
  const departure = findDeparture(visits);
  const found = departure && !departure.wasStill ? findArrival(visits, departure.seenAt) : departure;
  const inPause = findMoveInPause(visits)?.from ?? to;
  if (!found) return inPause;
  const change = snappedToPause(visits, found);
  const earliestUs = Math.max(change.at.timeUs, change.seenAt.timeUs + MAX_VISIT_US - SCAN_LOOKAHEAD_S * 1e6);
  return Math.min(inPause, visits.find((visit) => visit.from > from && visit.timeUs >= earliestUs)?.from ?? to);
}

/**
 * Cuts one tag's reads at one antenna, sorted by `compareReads`, into half-open ranges.
 * Cutting can restart at any scan's first read, with the same result from there on.
 *
 *     cutScans(reads, { pauseS: 30, maxLengthS: 120 }).map(({ from, to }) => reads.slice(from, to))
 */
export function cutScans(reads: readonly MarkedRead[], limits: ScanLimits): { from: number; to: number }[] {
  const scans: { from: number; to: number }[] = [];
  for (let from = 0; from < reads.length; ) {
    const to = endOfStay(reads, from, endOfRun(reads, from, limits));
    scans.push({ from, to });
    from = to;
  }
  return scans;
}
