import { compareReads } from '@tagrange/ranging';
import type { ScanBounds, Span, Store, StoredRead } from '@tagrange/store';

export async function sortedReads(store: Store, linkId: number, span: Span): Promise<StoredRead[]> {
  return (await store.reads.within(linkId, span)).sort(compareReads);
}

export async function readsOfScan(store: Store, linkId: number, scan: ScanBounds): Promise<StoredRead[]> {
  const reads = await sortedReads(store, linkId, { fromUs: scan.startUs, toUs: scan.endUs });
  return reads.slice(scan.skip, scan.skip + scan.reads);
}
