import { daysAgoMs } from '../cutoff';
import type { SchedulerParts } from '../parts';
import { repeat } from '../repeat';
import { HomeAssistant } from './home-assistant';
import { outletOf } from './outlet';
import { eventPublisher } from './publish-events';
import { Tracker } from './tracker';

/** With the pause between steps, this keeps positions to about a quarter of the thread. */
const TAGS_A_STEP = 50;
const STEP_MS = 200;
const EXPIRY_MS = { least: 1000, most: 60_000 };

/** Publishes positions, zone events and Home Assistant's devices. Tags take turns, and each skips to its newest state. */
export async function trackTags(
  { site, store, publisher, logger }: SchedulerParts,
  signal: AbortSignal,
): Promise<void> {
  const { settings, now } = site;
  const outlet = outletOf(publisher, signal);
  const homeAssistant = new HomeAssistant(site, store, outlet);
  const tracker = new Tracker(site, store, outlet, homeAssistant);
  const waiting = new Set<string>();
  const enqueue = (epcs: string[]): void => {
    for (const epc of epcs) waiting.add(epc);
  };
  const publishEvents = eventPublisher(site, store, outlet);

  const unwatch = site.distances.watch(({ estimates }) =>
    enqueue(estimates.filter((one) => tracker.isPlaced(one) || homeAssistant.shows(one.epc)).map(({ epc }) => epc)),
  );
  /** A pass over every tag, for a broker that may have lost its topics, and a config that may have changed. */
  let restore: { after?: string } | undefined;
  publisher.onConnect(() => {
    restore = {};
  });
  const hasPlaces = settings.readers.some(({ antennas }) => antennas.some(({ positionM }) => positionM));

  async function restoreSome(): Promise<void> {
    const pass = restore;
    if (!pass || waiting.size >= TAGS_A_STEP) return;
    if (pass.after === undefined) {
      tracker.forgetSent();
      await homeAssistant.startOver();
      if (!hasPlaces) enqueue(await store.zones.arrivedBefore(Number.MAX_SAFE_INTEGER));
    }
    const epcs = hasPlaces ? await store.estimates.tags({ after: pass.after, limit: TAGS_A_STEP }) : [];
    enqueue(epcs);
    pass.after = epcs.at(-1);
    if (epcs.length === 0 && restore === pass) restore = undefined;
  }

  const tracking = repeat({ name: 'Tracking tags', everyMs: STEP_MS, logger, signal }, async () => {
    await restoreSome();
    enqueue([...tracker.due(), ...homeAssistant.due()]);
    const epcs: string[] = [];
    for (const epc of waiting) if (epcs.push(epc) === TAGS_A_STEP) break;
    for (const epc of epcs) waiting.delete(epc);
    if (epcs.length > 0) {
      await tracker.update(epcs).catch((error) => {
        enqueue(epcs);
        throw error;
      });
    }
    await publishEvents();
  });

  const { topicsDays, readsDays } = settings.retention;
  const everyMs = Math.max(EXPIRY_MS.least, Math.min(EXPIRY_MS.most, (now() - daysAgoMs(now(), topicsDays)) / 4));
  const expiring = repeat({ name: 'Pruning positions and events', everyMs, logger, signal }, async () => {
    enqueue(await store.zones.arrivedBefore(daysAgoMs(now(), Math.min(topicsDays, readsDays))));
    await store.zones.pruneEvents(daysAgoMs(now(), readsDays));
  });
  await Promise.all([tracking, expiring]).finally(unwatch);
}
