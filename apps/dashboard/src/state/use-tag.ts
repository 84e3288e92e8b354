import type { Position, TagSummary } from '@tagrange/contract';
import { useEffect, useState } from 'preact/hooks';
import type { RequestError } from './client';
import { news, onTagChanges } from './news';
import { useLive } from './use-live';

export interface LiveTag {
  summary?: TagSummary;
  position?: Position;
  error?: RequestError;
}

/** One tag's summary and position, loaded again when the event stream names the tag. */
export function useTag(epc: string | null): LiveTag {
  const [changes, setChanges] = useState(0);
  useEffect(
    () =>
      onTagChanges(({ changed, removed, reload }) => {
        const isNamed = epc !== null && (reload || removed.includes(epc) || changed.some((tag) => tag.epc === epc));
        if (isNamed) setChanges((last) => last + 1);
      }),
    [epc],
  );
  const pathOf = (part: string): string | null => (epc ? `tags/${encodeURIComponent(epc)}/${part}` : null);
  const causes = [changes, news.sightings.value, news.layout.value];
  const summary = useLive<TagSummary>(pathOf('summary'), causes, 500);
  const position = useLive<Position>(pathOf('position'), causes, 500);
  return {
    summary: summary.path === pathOf('summary') ? summary.data : undefined,
    position: position.path === pathOf('position') ? position.data : undefined,
    error: summary.error,
  };
}
