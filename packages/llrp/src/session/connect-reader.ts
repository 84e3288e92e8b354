import { setTimeout as sleep } from 'node:timers/promises';
import { explain } from './exchange';
import { Session } from './session';
import type { Listener, Target } from './target';

interface Timing {
  keepaliveMs: number;
  firstRetryMs: number;
  longestRetryMs: number;
}

const TIMING: Timing = { keepaliveMs: 5000, firstRetryMs: 500, longestRetryMs: 15_000 };

export interface ReaderConnection {
  /** Leaves the reader idle, and free for the next client. */
  stop(): Promise<void>;
}

/**
 * Keeps a reader reading until it is stopped. It learns the reader's hop table anew at each connection.
 *
 *     const connection = connectReader({ name: 'dock', host: '192.0.2.7', port: 5084 }, listener);
 */
export function connectReader(target: Target, listener: Listener, timing: Timing = TIMING): ReaderConnection {
  const { keepaliveMs, firstRetryMs, longestRetryMs } = timing;
  const stopping = new AbortController();
  const { signal } = stopping;
  let session: Session | undefined;

  async function connectForEver(): Promise<void> {
    for (let delayMs = firstRetryMs; !signal.aborted; delayMs = Math.min(2 * delayMs, longestRetryMs)) {
      const startMs = performance.now();
      session = new Session(target, listener, keepaliveMs);
      const cause = await session.run().catch((error: unknown) => error);
      if (signal.aborted) return;
      listener.onFault(explain(cause, target));
      // A reader that takes each connection and drops it at once is not hurried either.
      if (performance.now() - startMs > longestRetryMs) delayMs = firstRetryMs;
      await sleep(delayMs, undefined, { signal }).catch(() => {});
    }
  }
  const running = connectForEver();

  return {
    async stop(): Promise<void> {
      stopping.abort();
      await session?.stop();
      await running;
    },
  };
}
