import { signal } from '@preact/signals';
import { useEffect, useState } from 'preact/hooks';
import { type RequestError, request } from './client';

const changes = signal(0);

/** Makes everything on show load again now. */
export function refreshAll(): void {
  changes.value += 1;
}

document.addEventListener('visibilitychange', () => {
  if (!document.hidden) refreshAll();
});

export interface Live<T> {
  /** The last answer. It stays while a newer one loads or fails, so that nothing flickers. */
  data?: T;
  /** The path that `data` answers. */
  path?: string;
  /** A list's length over all its pages. */
  total?: number;
  error?: RequestError;
}

/** Loads `/api/PATH` again and again, one request at a time, while the page is visible. Null loads nothing. */
export function useLive<T>(path: string | null, everyMs = 2000): Live<T> {
  const [live, setLive] = useState<Live<T>>({});
  useEffect(() => {
    if (path === null) return undefined;
    const abort = new AbortController();
    let timer: ReturnType<typeof setTimeout>;
    const load = async (): Promise<void> => {
      try {
        const response = await request(path, { signal: abort.signal });
        setLive({ data: await response.json(), path, total: Number(response.headers.get('x-total-count')) });
      } catch (error) {
        if (!abort.signal.aborted) setLive((last) => ({ ...last, error: error as RequestError }));
      }
      if (!abort.signal.aborted && !document.hidden) timer = setTimeout(load, everyMs);
    };
    load();
    return () => {
      abort.abort();
      clearTimeout(timer);
    };
  }, [path, everyMs, changes.value]);
  return live;
}
