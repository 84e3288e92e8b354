import type { Link, Read } from '@tagrange/contract';
import type { Store } from '../src';

export const NOW_MS = Date.UTC(2026, 2, 1, 8);

export function read(fields: Partial<Read> = {}): Read {
  const link = { epc: 'AB', reader: 'dock', antenna: 1 };
  return {
    ...link,
    timeUs: NOW_MS * 1000,
    frequencyMhz: 915.25,
    phaseRad: 1,
    rssiDbm: -50,
    distanceM: null,
    ...fields,
  };
}

export async function allReads(store: Store, filter: Partial<Link> = {}): Promise<Read[]> {
  const pages: Read[][] = [];
  for await (const page of store.reads.pages(filter)) pages.push(page);
  return pages.flat();
}
