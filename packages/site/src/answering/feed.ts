import { setTimeout as sleep } from 'node:timers/promises';
import type { Context } from '../context';

/** Tells a listener the news until the returned function is called. */
export type Feed<News> = (listener: (news: News) => void) => () => void;

/**
 * A feed that polls the database, and so sees every process's changes. All listeners share one poll, which runs only
 * while there are some. `start` makes the function that returns what is new since its last call, or null.
 */
export function polledFeed<News>(
  context: Context,
  everyMs: number,
  start: () => () => Promise<News | null>,
): Feed<News> {
  const listeners = new Set<(news: News) => void>();
  let polling = false;

  async function poll(): Promise<void> {
    polling = true;
    const look = start();
    while (listeners.size > 0 && !context.closing.aborted) {
      // While the database is away, the next look covers the gap.
      const news = await look().catch(() => null);
      if (news !== null) for (const listener of listeners) listener(news);
      await sleep(everyMs, undefined, { ref: false });
    }
    polling = false;
  }

  return (listener) => {
    listeners.add(listener);
    if (!polling) void poll();
    return () => void listeners.delete(listener);
  };
}
