import { sameMeasurement } from '@tagrange/contract';
import { cutScans, SCAN_LOOKAHEAD_S } from '@tagrange/ranging';
import { ALL_TIME, type ScanBounds, type Span, type Store, type StoredRead, type StoredScan } from '@tagrange/store';
import type { FitSettings } from './fit-settings';
import { sortedReads } from './scan-reads';

/** One step recuts about this many reads, which bounds its memory and its time. */
const STEP_READS = 50_000;
/** A late read can shift every later cut of an unbroken run. Such a shift is followed this many scans at a time. */
const CASCADE_SCANS = 20;

export interface CutScan extends ScanBounds {
  list: StoredRead[];
}

export interface Recut {
  /** The scans that now start in the span that was cut. */
  scans: CutScan[];
  span: Span;
  /** Those of them that are not stored as they are. */
  changed: CutScan[];
  added: number;
  removedIds: number[];
  /** What is left for another step. */
  remaining: Span | null;
}

function shifted(timeUs: number, byS: number): number {
  return Math.max(ALL_TIME.fromUs, Math.min(ALL_TIME.toUs, timeUs + Math.round(byS * 1e6)));
}

function describe(reads: StoredRead[], from: number, to: number): CutScan {
  const list = reads.slice(from, to);
  const { timeUs: startUs, distanceM, placeM } = list[0];
  let skip = 0;
  while (reads[from - skip - 1]?.timeUs === startUs) skip++;
  const frequencies = new Set<number>();
  let arrivalMs = 0;
  for (const read of list) {
    if (read.frequencyMhz !== null) frequencies.add(read.frequencyMhz);
    arrivalMs = Math.max(arrivalMs, read.arrivalMs);
  }
  const endUs = list[list.length - 1].timeUs;
  return { startUs, skip, endUs, reads: list.length, channels: frequencies.size, distanceM, placeM, arrivalMs, list };
}

export function scanKey({ startUs, skip }: ScanBounds): string {
  return `${startUs}+${skip}`;
}

function isSame(a: ScanBounds, b: ScanBounds | undefined): boolean {
  return (
    a.endUs === b?.endUs &&
    a.reads === b.reads &&
    a.channels === b.channels &&
    sameMeasurement(a, b) &&
    a.arrivalMs === b.arrivalMs
  );
}

function compare(scans: CutScan[], stored: StoredScan[]): Pick<Recut, 'changed' | 'added' | 'removedIds'> {
  const before = new Map(stored.map((scan) => [scanKey(scan), scan]));
  const after = new Set(scans.map(scanKey));
  return {
    changed: scans.filter((scan) => !isSame(scan, before.get(scanKey(scan)))),
    added: scans.filter((scan) => !before.has(scanKey(scan))).length,
    removedIds: stored.filter((scan) => !after.has(scanKey(scan))).map(({ id }) => id),
  };
}

/** The start of the first scan whose end a read at `timeUs` could change. */
async function restartFor(store: Store, linkId: number, timeUs: number, reachS: number): Promise<[number, number]> {
  const safeUs = shifted(timeUs, -reachS);
  const [scan] = await store.scans.lastBy(linkId, safeUs, 1);
  return scan && scan.endUs >= safeUs ? [scan.startUs, scan.skip] : [safeUs, 0];
}

/**
 * Cuts a link's scans again where its reads have changed, and on until a cut falls where a stored one does. From
 * there the stored scans are what cutting would give, so the result does not depend on the order of arrival.
 */
export async function recut(store: Store, linkId: number, dirty: Span, limits: FitSettings['scans']): Promise<Recut> {
  const reachS = limits.pauseS + SCAN_LOOKAHEAD_S + 1;
  const [fromUs, skip] = await restartFor(store, linkId, dirty.fromUs, reachS);
  const upToUs = (await store.reads.timeAfter(linkId, dirty, STEP_READS)) ?? dirty.toUs;
  // Far enough to settle the end of every scan that starts by `upToUs`.
  const horizonUs = shifted(upToUs, limits.maxLengthS + reachS);
  const reads = await sortedReads(store, linkId, { fromUs, toUs: horizonUs });
  const cuts = cutScans(skip === 0 ? reads : reads.slice(skip), limits);
  const all = cuts.map(({ from, to }) => describe(reads, from + skip, to + skip));
  const stored = (await store.scans.startingIn(linkId, { fromUs, toUs: horizonUs })).filter(
    (scan) => scan.startUs > fromUs || scan.skip >= skip,
  );

  const scans = all.filter(({ startUs }) => startUs <= upToUs);
  const next: CutScan | undefined = all[scans.length];
  const span = { fromUs, toUs: next ? next.startUs - 1 : horizonUs };
  const replaced = stored.filter(({ startUs }) => startUs <= span.toUs);
  const storedNext: StoredScan | undefined = stored[replaced.length];
  const rejoined = !next || (storedNext !== undefined && scanKey(storedNext) === scanKey(next));
  const restToUs = rejoined ? dirty.toUs : Math.max(dirty.toUs, shifted(span.toUs, CASCADE_SCANS * limits.maxLengthS));
  const remaining = restToUs > span.toUs ? { fromUs: span.toUs + 1, toUs: restToUs } : null;
  return { scans, span, ...compare(scans, replaced), remaining };
}
