import { useEffect, useRef, useState } from 'preact/hooks';
import { type RequestError, request } from './client';
import { news } from './news';

export interface Live<T> {
  /** The last answer. It stays while a newer one loads or fails, so that nothing flickers. */
  data?: T;
  /** The path that `data` answers. */
  path?: string;
  /** A list's length over all its pages. */
  total?: number;
  error?: RequestError;
}

/**
 * Loads `/api/PATH`, and again whenever one of `causes` changes: one request at a time, and at least `restMs` apart.
 * Null loads nothing.
 */
export function useLive<T>(path: string | null, causes: unknown[] = [], restMs = 1000): Live<T> {
  const [live, setLive] = useState<Live<T>>({});
  const want = useRef<() => void>();
  useEffect(() => want.current?.(), causes);
  useEffect(() => {
    if (path === null) return undefined;
    const abort = new AbortController();
    let rest: ReturnType<typeof setTimeout>;
    let [isBusy, isWanted] = [false, false];
    async function load(): Promise<void> {
      [isBusy, isWanted] = [true, false];
      try {
        const response = await request(String(path), { signal: abort.signal });
        setLive({
          data: await response.json(),
          path: String(path),
          total: Number(response.headers.get('x-total-count')),
        });
      } catch (error) {
        if (!abort.signal.aborted) setLive((last) => ({ ...last, error: error as RequestError }));
      }
      if (abort.signal.aborted) return;
      rest = setTimeout(() => {
        isBusy = false;
        if (isWanted) void load();
      }, restMs);
    }
    want.current = () => {
      isWanted = true;
      if (!isBusy) void load();
    };
    void load();
    return () => {
      want.current = undefined;
      abort.abort();
      clearTimeout(rest);
    };
  }, [path, news.all.value]);
  return live;
}
