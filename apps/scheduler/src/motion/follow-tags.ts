import { trackTopic, trailTopic } from '@tagrange/contract';
import type { News } from '@tagrange/site';
import { daysAgoMs } from '../cutoff';
import type { SchedulerParts } from '../parts';
import { pause, repeat } from '../repeat';

/** A step starts at most this often, which bounds the rate of every topic. */
const STEP_MS = 170;
/** However long a step takes, the thread's other work gets this long before the next. */
const REST_MS = 20;
const PRUNE_MS = 60_000;

/** Publishes the tracks and trails of moving tags, and records their crossings of gates. */
export async function followTags(
  { site, store, publisher, logger }: SchedulerParts,
  signal: AbortSignal,
): Promise<void> {
  const following = site.motion.follow();
  // Both wait here while the database is away.
  const trails = new Map<string, NonNullable<News['trail']>>();
  const crossings: (News['crossings'][number] & { event: 'crossed'; epc: string })[] = [];

  function tell({ epc, tracks, trail, crossings: crossed }: News): void {
    crossings.push(...crossed.map((crossing) => ({ event: 'crossed' as const, epc, ...crossing })));
    if (trail) trails.set(epc, trail);
    // A point that had to wait for the broker would no longer be news.
    if (!publisher.isConnected()) return;
    for (const { points, ...track } of tracks)
      publisher.send(trackTopic(track), JSON.stringify({ ...track, ...points[0] }));
    if (trail) publisher.send(trailTopic(epc), JSON.stringify({ epc, ...trail.at(-1) }));
  }

  const stepping = repeat({ name: 'Following moving tags', everyMs: REST_MS, logger, signal }, async () => {
    const startMs = performance.now();
    await following.step(tell);
    if (crossings.length > 0) await store.events.record(crossings);
    crossings.length = 0;
    if (trails.size > 0)
      await store.tracks.keepTrails(
        [...trails].map(([epc, points]) => ({ epc, points })),
        site.now(),
      );
    trails.clear();
    await pause(Math.max(0, STEP_MS - REST_MS - (performance.now() - startMs)), signal);
  });
  const pruning = repeat({ name: 'Pruning trails', everyMs: PRUNE_MS, logger, signal }, () => {
    const { topicsDays, readsDays } = site.settings.retention;
    return store.tracks.prune(site.now() - PRUNE_MS, daysAgoMs(site.now(), Math.min(topicsDays, readsDays)));
  });
  await Promise.all([stepping, pruning]);
}
