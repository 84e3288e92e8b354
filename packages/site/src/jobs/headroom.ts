/**
 * Even at a low priority, a thread that holds a core makes another wait some milliseconds for it, each time that
 * it wakes. So while the serving thread is busy, the fits leave it a core of its own.
 */
import { type EventLoopUtilization, performance } from 'node:perf_hooks';

/** Shares of the serving thread's time. It looks less busy once it has its core, hence two. */
const BUSY = { from: 0.5, until: 0.3 };
const LOOK_MS = 1000;

/** Makes the function that says whether the calling thread has lately been busy. */
export function busyGauge(): () => boolean {
  let [isBusy, lookedMs] = [false, performance.now()];
  let before: EventLoopUtilization = performance.eventLoopUtilization();
  return () => {
    if (performance.now() - lookedMs < LOOK_MS) return isBusy;
    const now = performance.eventLoopUtilization();
    isBusy = performance.eventLoopUtilization(now, before).utilization > (isBusy ? BUSY.until : BUSY.from);
    [before, lookedMs] = [now, performance.now()];
    return isBusy;
  };
}

/** Makes the function that runs work in the order of asking, and leaves one of the cores free while `isBusy`. */
export function turnTaker(
  cores: number,
  isBusy: () => boolean,
): <Result>(work: () => Promise<Result>) => Promise<Result> {
  const waiting: (() => void)[] = [];
  let running = 0;
  function admit(): void {
    const most = isBusy() ? Math.max(1, cores - 1) : Infinity;
    for (; running < most && waiting.length > 0; running++) waiting.shift()?.();
  }
  return async (work) => {
    await new Promise<void>((resolve) => {
      waiting.push(resolve);
      admit();
    });
    try {
      return await work();
    } finally {
      running--;
      admit();
    }
  };
}
