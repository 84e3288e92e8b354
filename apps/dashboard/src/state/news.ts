import { signal } from '@preact/signals';
import type { Status, TagChanges } from '@tagrange/contract';
import { useEffect, useState } from 'preact/hooks';
import { get } from './client';
import { loadLayout } from './layout';
import { withQuery } from './route';
import { follow } from './stream';

const SIGHTINGS_MS = 10_000;

/** Each counts the times that its subject has changed. Pass its value to `useLive`. */
export const news = {
  /** Anything may have. */
  all: signal(0),
  tags: signal(0),
  /** Tags have been heard again, which by itself is no change to them. */
  sightings: signal(0),
  layout: signal(0),
  event: signal(0),
  calibration: signal(0),
};

export const status = signal<Status | undefined>(undefined);

const tagListeners = new Set<(changes: TagChanges) => void>();
let sightedAtMs = 0;

/** Makes everything on show load again now. */
export function refreshAll(): void {
  news.all.value += 1;
}

export function onTagChanges(listener: (changes: TagChanges) => void): () => void {
  tagListeners.add(listener);
  return () => void tagListeners.delete(listener);
}

function takeStatus(next: Status): void {
  if (next.reads !== status.value?.reads && Date.now() - sightedAtMs > SIGHTINGS_MS) {
    sightedAtMs = Date.now();
    news.sightings.value += 1;
  }
  status.value = next;
}

/** A failed request has already marked the connection as lost or locked, and the stream's retry asks again. */
function loadSite(): void {
  Promise.all([loadLayout(), get<Status>('status').then(takeStatus)]).catch(() => undefined);
}

function onEvent(event: string, data: unknown): void {
  if (event === 'status') takeStatus(data as Status);
  if (event === 'layout') loadSite();
  if (event === 'tags') for (const listener of tagListeners) listener(data as TagChanges);
  if (event in news) news[event as keyof typeof news].value += 1;
}

/** Keeps the layout, the status and the news up to date, until the returned function is called. */
export function followSite(): () => void {
  return follow('events?events=tags,layout,event,status,calibration', {
    onEvent,
    onGap(): void {
      loadSite();
      refreshAll();
    },
  });
}

/** Counts one tag's new estimates. The site's stream leaves them out, since thousands of tags would flood it. */
export function useEstimateNews(epc: string): number {
  const [count, setCount] = useState(0);
  useEffect(() => {
    const bump = (): void => setCount((last) => last + 1);
    return follow(withQuery('events', { events: 'estimate', epc }), { onEvent: bump, onGap: bump });
  }, [epc]);
  return count;
}
