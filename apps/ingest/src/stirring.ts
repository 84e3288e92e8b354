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
  let isWriting = false;

  async function write(): Promise<void> {
    isWriting = true;
    while (waiting.size > 0) {
      const stirs = [...waiting].map(([epc, timeUs]) => ({ epc, timeUs }));
      waiting.clear();
      try {
        await store.tracks.stir(stirs, nowMs());
        await store.links.hurry(
          stirs.map(({ epc }) => epc),
          nowMs(),
        );
      } catch (error) {
        warn(`Some moving tags could not be noted, and may not be followed live: ${messageOf(error)}`);
      }
    }
    isWriting = false;
  }

  return (reads) => {
    for (const { epc, timeUs } of detector.add(reads, nowMs())) waiting.set(epc, timeUs);
    if (!isWriting) void write();
  };
}
