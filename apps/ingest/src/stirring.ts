import { occasionally } from '@tagrange/broker';
import { type Logger, messageOf, type Read } from '@tagrange/contract';
import type { Store } from '@tagrange/store';
import { StirDetector } from '@tagrange/tracking';

/**
 * Makes the function that sees each batch of live reads once it is stored. It tells the scheduler which tags seem to
 * have moved, so that only those are followed, and their estimates come first. It neither waits nor throws.
 */
export function stirWatcher(
  store: Pick<Store, 'tracks' | 'links'>,
  log: Logger,
  nowMs: () => number,
): (reads: readonly Read[]) => void {
  const detector = new StirDetector();
  const warn = occasionally(log.warn);
  const waiting = new Map<string, number>();
  const suspected = new Set<string>();
  let isWriting = false;

  async function write(): Promise<void> {
    isWriting = true;
    while (waiting.size + suspected.size > 0) {
      const [stirs, epcs] = [[...waiting].map(([epc, timeUs]) => ({ epc, timeUs })), [...suspected]];
      waiting.clear();
      suspected.clear();
      try {
        if (stirs.length > 0) await store.tracks.stir(stirs, nowMs());
        await store.links.hurry(epcs, nowMs());
      } catch (error) {
        warn(`Some moving tags could not be noted, and may not be followed live: ${messageOf(error)}`);
      }
    }
    isWriting = false;
  }

  return (reads) => {
    const { stirs, suspects } = detector.add(reads, nowMs());
    for (const { epc, timeUs } of stirs) waiting.set(epc, timeUs);
    for (const epc of suspects) suspected.add(epc);
    if (!isWriting) void write();
  };
}
