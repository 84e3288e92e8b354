import type { Writable } from 'node:stream';

/** More than this many different tags and antennas waiting for one client ends its stream. */
const MAX_WAITING = 20_000;

export interface EventStream {
  /** An event that is still waiting is replaced by a later one with the same key. */
  send(key: string, event: string, data: unknown): void;
  isWaiting(key: string): boolean;
  /** Keeps proxies from closing a quiet stream. */
  beat(): void;
}

/** Server-sent events in bounded memory: a slow client skips to the newest, and one far behind is cut off. */
export function openEventStream(output: Writable, maxWaiting = MAX_WAITING): EventStream {
  const waiting = new Map<string, { event: string; data: unknown }>();
  function flush(): void {
    for (const [key, { event, data }] of waiting) {
      if (output.writableNeedDrain || output.destroyed) return;
      waiting.delete(key);
      output.write(`event: ${event}\ndata: ${JSON.stringify(data)}\n\n`);
    }
  }
  output.on('drain', flush);
  return {
    send(key, event, data): void {
      if (output.destroyed) return;
      waiting.set(key, { event, data });
      flush();
      if (waiting.size > maxWaiting) output.destroy();
    },
    isWaiting: (key) => waiting.has(key),
    beat(): void {
      if (!output.writableNeedDrain && !output.destroyed) output.write(': still here\n\n');
    },
  };
}
