import { readerEventTopic, zoneEventTopic } from '@tagrange/contract';
import { siteEventOf } from '@tagrange/site';
import type { SchedulerParts } from '../parts';
import { outletOf } from '../position/outlet';
import { repeat } from '../repeat';

const POLL_MS = 200;
const PAGE_EVENTS = 250;
/** When stopping, the broker gets this long to acknowledge, or the next start sends those events again. */
const LAST_WAIT_MS = 1000;

/** Sends the stored events to the broker in order. They wait in the database while it is away. */
export function publishEvents({ site, store, publisher, logger }: SchedulerParts, signal: AbortSignal): Promise<void> {
  const givingUp = new AbortController();
  signal.addEventListener('abort', () => setTimeout(() => givingUp.abort(), LAST_WAIT_MS).unref());
  const outlet = outletOf(publisher, givingUp.signal);
  // The publisher itself resends what a broken connection left unacknowledged.
  let sentId = 0;
  return repeat({ name: 'Publishing events', everyMs: POLL_MS, logger, signal }, async () => {
    if (!outlet.isConnected()) return false;
    const waiting = await store.events.unpublished(PAGE_EVENTS);
    for (const event of waiting.filter(({ id }) => id > sentId)) {
      const topic = 'epc' in event ? zoneEventTopic(event.epc) : readerEventTopic(event.reader);
      outlet.send(topic, JSON.stringify(siteEventOf(event, site.settings)));
      sentId = event.id;
    }
    if (waiting.length === 0 || !(await outlet.delivered())) return false;
    await store.events.markPublished(waiting[waiting.length - 1].id);
    return waiting.length === PAGE_EVENTS;
  });
}
