import { isIgnored, type Settings, tagName } from '@tagrange/settings';
import { daysAgoMs } from '../cutoff';
import { ReaderWatch } from '../events/reader-watch';
import type { SchedulerParts } from '../parts';
import { repeat } from '../repeat';
import { HomeAssistant } from './home-assistant';
import { outletOf } from './outlet';
import { TagQueue } from './tag-queue';
import { TagUpdater } from './tag-updater';

/** A step is short enough not to hold up an HTTP answer, and its pause keeps positions to about a quarter of the thread. */
const TAGS_A_STEP = 12;
const STEP_MS = 50;
/** How often to look for tags that have moved on their trails, or that are due. */
const GATHER_MS = 200;
const READERS_MS = 500;
/** How often the stored places are checked for any that the feed of changes missed. */
const SWEEP_MS = 30_000;
const EXPIRY_MS = { least: 1000, most: 60_000 };

/** The tags whose name has changed, or that have begun or ceased to be ignored. */
function relabelled(before: Settings, now: Settings): string[] {
  return [before, now]
    .flatMap(({ tags, ignoredTags }) => [...tags, ...ignoredTags].map(({ epc }) => epc))
    .filter((epc) => tagName(before, epc) !== tagName(now, epc) || isIgnored(before, epc) !== isIgnored(now, epc));
}

/** Keeps places, position topics, zones and Home Assistant's devices. Tags take turns, and each skips to its newest state. */
export async function publishPositions(
  { site, store, publisher, logger }: SchedulerParts,
  signal: AbortSignal,
): Promise<void> {
  const { now } = site;
  const { placing } = site.finding;
  const outlet = outletOf(publisher, signal);
  const homeAssistant = new HomeAssistant(site, store, outlet);
  const readers = new ReaderWatch(site, store);
  const updater = new TagUpdater(site, store, outlet, homeAssistant, readers);
  const queue = new TagQueue();
  let { settings } = site;
  let sweep = { layout: '', atMs: 0 };
  let readersMs = 0;
  let gatheredMs = 0;
  let trailsMs = now();

  const unwatch = site.distances.watch(({ estimates, calibrations }) => {
    queue.add(estimates.map(({ epc }) => epc));
    if (calibrations) queue.startPass('outdated', placing.outdated);
  });
  // The broker may have lost its topics, and the config file may have changed since they were published.
  publisher.onConnect(() =>
    queue.startPass('restore', async (after) => {
      const hasPlaces = site.settings.readers.some(({ antennas }) => antennas.some(({ positionM }) => positionM));
      if (after === '') {
        updater.forgetSent();
        await homeAssistant.startOver();
      }
      if (!hasPlaces) return { epcs: await store.zones.arrivedBefore(Number.MAX_SAFE_INTEGER), last: undefined };
      const epcs = await store.estimates.tags({ after, limit: TAGS_A_STEP });
      return { epcs, last: epcs.at(-1) };
    }),
  );

  async function followLayout(): Promise<void> {
    const current = site.settings;
    if (current !== settings) {
      queue.add(relabelled(settings, current));
      await homeAssistant.startOver();
      settings = current;
    }
    const layout = placing.layoutDigest();
    const isDue = performance.now() - sweep.atMs > SWEEP_MS && !queue.isInPass('outdated');
    if (layout === sweep.layout && !isDue) return;
    sweep = { layout, atMs: performance.now() };
    queue.startPass('outdated', placing.outdated);
  }

  const updating = repeat({ name: 'Publishing positions', everyMs: STEP_MS, logger, signal }, async () => {
    if (performance.now() - readersMs > READERS_MS) {
      await readers.look();
      readersMs = performance.now();
      queue.add(updater.missing());
    }
    await followLayout();
    if (performance.now() - gatheredMs > GATHER_MS) {
      const startMs = now();
      queue.addMoving(await store.tracks.placedSince(trailsMs - GATHER_MS));
      [trailsMs, gatheredMs] = [startMs, performance.now()];
      queue.add([...updater.due(), ...homeAssistant.due()]);
    }
    const epcs = await queue.take(TAGS_A_STEP);
    if (epcs.length === 0) return;
    await updater.update(epcs).catch((error) => {
      queue.add(epcs);
      throw error;
    });
  });

  const { topicsDays, readsDays } = settings.retention;
  const everyMs = Math.max(EXPIRY_MS.least, Math.min(EXPIRY_MS.most, (now() - daysAgoMs(now(), topicsDays)) / 4));
  const expiring = repeat({ name: 'Pruning positions and events', everyMs, logger, signal }, async () => {
    queue.add(await store.zones.arrivedBefore(daysAgoMs(now(), Math.min(topicsDays, readsDays))));
    await store.places.prune();
    await store.events.prune(daysAgoMs(now(), readsDays));
  });
  await Promise.all([updating, expiring]).finally(unwatch);
}
