import { setTimeout as sleep } from 'node:timers/promises';

const SLICE_MS = 3;

/** Keeps some work to half of a thread, in short slices, since that thread also takes in reads and answers HTTP. */
export class Pacer {
  private resumedMs = performance.now();
  /** Timers fire late, and the extra rest counts towards the next one. */
  private owedMs = 0;

  /** To be awaited between small pieces of the work. */
  async breathe(): Promise<void> {
    const pausedMs = performance.now();
    if (pausedMs - this.resumedMs < SLICE_MS) return;
    this.owedMs += pausedMs - this.resumedMs;
    await sleep(Math.max(0, this.owedMs));
    this.resumedMs = performance.now();
    this.owedMs = Math.max(-SLICE_MS, this.owedMs - (this.resumedMs - pausedMs));
  }
}
