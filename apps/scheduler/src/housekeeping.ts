import { LEASE_MS } from './claims';
import { daysAgoMs } from './cutoff';
import type { SchedulerParts } from './parts';
import { repeat } from './repeat';

const WATCH_MS = 200;
const PRUNE_MS = { least: 500, most: 60_000 };

/** Has the estimates of tags that have fallen silent published again, as stale. */
export function markStale({ site, logger }: SchedulerParts, signal: AbortSignal): Promise<void> {
  return repeat({ name: 'Marking stale tags', everyMs: WATCH_MS, logger, signal }, site.scheduling.markStale);
}

/** Undoes what would otherwise hold estimates back: a dead process's claims, or a clock that was put back. */
export function keepOrder({ site, store, logger }: SchedulerParts, signal: AbortSignal): Promise<void> {
  const { scheduling, now } = site;
  let leaseMs = 0;
  return repeat({ name: 'Checking the queue', everyMs: LEASE_MS / 2, logger, signal }, async () => {
    await scheduling.adoptFitSettings();
    await store.links.hasten(now() + leaseMs, now());
    leaseMs = 2 * LEASE_MS;
  });
}

export function prune({ site, store, logger }: SchedulerParts, signal: AbortSignal): Promise<void> {
  const { readsDays, rejectedDays } = site.settings.retention;
  const keptMs = site.now() - daysAgoMs(site.now(), Math.min(readsDays, rejectedDays));
  const everyMs = Math.max(PRUNE_MS.least, Math.min(PRUNE_MS.most, keptMs / 4));
  return repeat({ name: 'Pruning', everyMs, logger, signal }, async () => {
    const nowMs = site.now();
    const cutoffs = { readsBeforeMs: daysAgoMs(nowMs, readsDays), rejectsBeforeMs: daysAgoMs(nowMs, rejectedDays) };
    const { reads, more } = await store.prune(cutoffs, nowMs);
    if (reads > 0) logger.debug(`Pruned ${reads} reads that arrived over ${readsDays} days ago.`);
    return more;
  });
}
