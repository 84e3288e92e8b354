import type { Page, PageRequest, ZoneEvent } from '@tagrange/contract';
import type { ZoneChange } from '@tagrange/store';
import type { Context } from '../context';

/** What has happened to the tags. */
export interface Events {
  /** Newest first. */
  list(query?: PageRequest & { epc?: string }): Promise<Page<ZoneEvent>>;
}

export function zoneEventOf({ id, epc, from, to, atMs }: ZoneChange, name: string | undefined): ZoneEvent {
  const between = from === null ? 'arrived' : 'moved';
  return {
    epc,
    name: name ?? null,
    event: to === null ? 'departed' : between,
    from,
    to,
    reason: null,
    id: id ?? 0,
    time: new Date(atMs).toISOString(),
  };
}

export function eventsOf({ store, settings }: Context): Events {
  const names = new Map(settings.tags.map(({ epc, name }) => [epc, name]));
  return {
    async list(query = {}): Promise<Page<ZoneEvent>> {
      const { items, total } = await store.zones.events(query);
      return { items: items.map((change) => zoneEventOf(change, names.get(change.epc))), total };
    },
  };
}
