import type { Page, SiteEvent } from '@tagrange/contract';
import { type Settings, tagName } from '@tagrange/settings';
import type { EventQuery, StoredEvent } from '@tagrange/store';
import type { Context } from '../context';
import { type Feed, polledFeed } from './feed';

/** What has happened to the tags and the readers. */
export interface Events {
  /** Newest first. */
  list(query?: EventQuery): Promise<Page<SiteEvent>>;
  /** Oldest first. */
  watch: Feed<SiteEvent[]>;
}

const POLL_MS = 500;
const EVENTS_A_POLL = 1000;

/** A tag goes by the name that it has now. */
export function siteEventOf({ atMs, ...event }: StoredEvent, settings: Settings): SiteEvent {
  const time = new Date(atMs).toISOString();
  return 'epc' in event ? { ...event, name: tagName(settings, event.epc), time } : { ...event, time };
}

export function eventsOf(context: Context): Events {
  const { events } = context.store;
  const told = (stored: StoredEvent[]): SiteEvent[] => stored.map((event) => siteEventOf(event, context.settings));
  return {
    async list(query = {}): Promise<Page<SiteEvent>> {
      const { items, total } = await events.page(query);
      return { items: told(items), total };
    },
    watch: polledFeed(context, POLL_MS, () => {
      let lastId: number | undefined;
      return async () => {
        lastId ??= await events.newestId();
        const fresh = await events.after(lastId, EVENTS_A_POLL);
        lastId = fresh.at(-1)?.id ?? lastId;
        return fresh.length > 0 ? told(fresh) : null;
      };
    }),
  };
}
