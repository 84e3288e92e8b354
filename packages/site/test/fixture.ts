import type { Read } from '@tagrange/contract';
import { parseSettings } from '@tagrange/settings';
import { type ScanRequest, simulateSite } from '@tagrange/simulator';
import { openStore, type Store } from '@tagrange/store';
import { onTestFinished } from 'vitest';
import { createSite, type Site } from '../src';

export const START_MS = Date.UTC(2026, 2, 1, 8);
export const ANTENNA = { reader: 'sim', antenna: 1 };
export const WALKED_TAG = 'CA11';

const room = simulateSite({ seed: 3, clutter: 0.1, tagSpread: 0 });

/** A simulated scan that starts `atS` after START_MS. */
export function scanAt(atS: number, request: ScanRequest): Read[] {
  return room.scan({ epc: 'A1', startUs: 1000 * START_MS + 1e6 * atS, ...request });
}

/** A calibration walk, in the hour before START_MS. */
export function walk(distancesM = [1, 2.5, 4]): Read[] {
  return distancesM.flatMap((distanceM, i) => scanAt(100 * i - 3600, { epc: WALKED_TAG, distanceM, measured: true }));
}

export interface TestSite extends Site {
  store: Store;
  clock: { ms: number };
  /** Stores reads as ingest does, arriving now. */
  hear(reads: Read[]): Promise<unknown>;
  load(reads: Read[]): Promise<unknown>;
}

/** A site, with its parts' methods and its store at hand, that is closed when the test ends. Its clock stands still unless `now` is given. */
export async function openTestSite(location: string, config = '', now?: () => number): Promise<TestSite> {
  const clock = { ms: START_MS };
  const store = await openStore(location);
  const site = createSite({ store, settings: parseSettings(config), now: now ?? (() => clock.ms) });
  onTestFinished(() => site.close());
  return {
    ...site,
    ...site.reads,
    ...site.distances,
    ...site.calibrating,
    ...site.health,
    store,
    clock,
    hear: (reads) => store.commit({ reads, arrivalMs: site.now() }),
    load: (reads) => site.reads.importBatches([{ reads }]),
  };
}

export async function newest(site: Site, epc = 'A1') {
  return (await site.distances.estimates({ epc, fresh: true })).items[0];
}
