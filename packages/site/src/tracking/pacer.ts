import { setImmediate } from 'node:timers/promises';

const SLICE_MS = 3;
/** A turn of the event loop that is over this soon had nothing else to do. */
const IDLE_TURN_MS = 0.1;

/** Does some work in short slices, and leaves half of the thread to ingest and HTTP whenever they have use for it. */
export class Pacer {
  private resumedMs = performance.now();

  /** To be awaited between small pieces of the work. */
  async breathe(): Promise<void> {
    const pausedMs = performance.now();
    const workedMs = pausedMs - this.resumedMs;
    if (workedMs < SLICE_MS) return;
    let turnMs: number;
    do {
      const beforeMs = performance.now();
      await setImmediate();
      this.resumedMs = performance.now();
      turnMs = this.resumedMs - beforeMs;
    } while (turnMs > IDLE_TURN_MS && this.resumedMs - pausedMs < workedMs);
  }
}
