import { createParser } from 'eventsource-parser';
import { request } from './client';

const RETRY_MS = 3000;
/** The server sends a comment every 15 s, so a longer silence is a dead connection. */
const SILENCE_MS = 40_000;

interface Follower {
  onEvent(event: string, data: unknown): void;
  /** Events may have been missed: the stream has just opened, or could not. */
  onGap?(): void;
}

/** `EventSource` cannot send the token, so the stream is fetched. Resolves when it ends. */
async function read(path: string, { onEvent, onGap }: Follower, stop: AbortController): Promise<void> {
  let watchdog = setTimeout(() => stop.abort(), SILENCE_MS);
  try {
    const { body } = await request(path, { signal: stop.signal });
    onGap?.();
    const parser = createParser({ onEvent: ({ event = '', data }) => onEvent(event, JSON.parse(data)) });
    const chunks = body?.pipeThrough(new TextDecoderStream()).getReader();
    for (let chunk = await chunks?.read(); chunk && !chunk.done; chunk = await chunks?.read()) {
      clearTimeout(watchdog);
      watchdog = setTimeout(() => stop.abort(), SILENCE_MS);
      parser.feed(chunk.value);
    }
  } finally {
    clearTimeout(watchdog);
  }
}

/**
 * Follows an event stream until the returned function is called, and opens it again when it breaks.
 * A hidden page lets go of it, because a browser allows all its tabs only six connections to one server.
 */
export function follow(path: string, follower: Follower): () => void {
  let current: AbortController | undefined;
  let retry: ReturnType<typeof setTimeout>;
  function close(): void {
    clearTimeout(retry);
    current?.abort();
    current = undefined;
  }
  async function open(): Promise<void> {
    close();
    if (document.hidden) return;
    const stop = new AbortController();
    current = stop;
    await read(path, follower, stop).catch(() => undefined);
    if (current !== stop) return;
    follower.onGap?.();
    retry = setTimeout(open, RETRY_MS);
  }
  document.addEventListener('visibilitychange', open);
  void open();
  return () => {
    document.removeEventListener('visibilitychange', open);
    close();
  };
}
