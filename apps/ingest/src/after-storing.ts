import type { Store } from '@tagrange/store';
import type { Decoded } from './batch';
import type { Journal, JournalParts } from './health/journal';
import { stirWatcher } from './stirring';

/** Makes the function that sees each live batch once it is stored, by whatever way it came. It neither waits nor throws. */
export function afterStoring(
  { store, log, nowMs }: JournalParts & { store: Store },
  journal: Journal,
): (batch: Decoded) => void {
  const watchForStirs = stirWatcher(store, log, nowMs);
  return ({ reads, signs = [] }): void => {
    watchForStirs(reads);
    journal.note(signs);
  };
}
