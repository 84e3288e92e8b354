import { zoneEventTopic } from '@tagrange/contract';
import { type Site, zoneEventOf } from '@tagrange/site';
import type { Store } from '@tagrange/store';
import type { Outlet } from './outlet';

const PAGE_EVENTS = 250;

/** Makes the step that sends stored events in order. They wait in the database while the broker is away. */
export function eventPublisher(site: Site, store: Store, outlet: Outlet): () => Promise<void> {
  const names = new Map(site.settings.tags.map(({ epc, name }) => [epc, name]));
  // The publisher itself resends what a broken connection left unacknowledged.
  let sentId = 0;
  return async () => {
    if (!outlet.isConnected()) return;
    const waiting = await store.zones.unpublished(PAGE_EVENTS);
    for (const change of waiting.filter(({ id }) => id > sentId)) {
      outlet.send(zoneEventTopic(change.epc), JSON.stringify(zoneEventOf(change, names.get(change.epc))));
      sentId = change.id;
    }
    if (waiting.length > 0 && (await outlet.delivered())) await store.zones.markPublished(waiting.map(({ id }) => id));
  };
}
