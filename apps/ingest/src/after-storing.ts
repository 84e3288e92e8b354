import type { Store } from '@tagrange/store';
import type { Decoded } from './batch';
import type { Journal, JournalParts } from './health/journal';
import { stirWatcher } from './stirring';

const NO_ANTENNA_SHOWN_MS = 60_000;

/** Makes the function that sees each live batch once it is stored, by whatever way it came. It neither waits nor throws. */
export function afterStoring(parts: JournalParts & { store: Store }, journal: Journal): (batch: Decoded) => void {
  const watchForStirs = stirWatcher(parts.store, parts.log, parts.nowMs);
  return ({ reads, signs = [], noAntenna = [] }): void => {
    watchForStirs(reads);
    journal.note(signs);
    for (const [reader, message] of noAntenna) {
      // Where the settings list just one antenna, there is nothing to merge.
      if (parts.settings.readers.find(({ name }) => name === reader)?.antennas.length === 1) continue;
      journal.report({ kind: 'no-antenna', subject: reader, reader, message, forMs: NO_ANTENNA_SHOWN_MS });
    }
  };
}
