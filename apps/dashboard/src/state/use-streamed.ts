import { useEffect, useState } from 'preact/hooks';
import { type Query, withQuery } from './route';
import { follow } from './stream';

/**
 * The newest value of something that changes with every read, on a stream of its own that is open only while a page
 * shows it. A null query opens none.
 */
export function useStreamed<T>(event: 'trails' | 'nearby' | 'coverage', query: Query | null): T | undefined {
  const path = query && withQuery('events', { events: event, ...query });
  const [newest, setNewest] = useState<T>();
  useEffect(() => {
    if (path === null) return undefined;
    const stop = follow(path, { onEvent: (_, data) => setNewest(data as T) });
    return () => {
      stop();
      setNewest(undefined);
    };
  }, [path]);
  return newest;
}
