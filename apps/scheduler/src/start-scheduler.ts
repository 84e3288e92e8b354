import { randomUUID } from 'node:crypto';
import { messageOf } from '@tagrange/contract';
import { lead } from './leader';
import { fitLiveLinks } from './live-fits';
import { type Nightly, startNightly } from './nightly';
import type { SchedulerParts } from './parts';
import { repeat } from './repeat';
import { localQueue, type WorkQueue } from './work-queue';

const PRESENCE_MS = 2000;

export interface Scheduler {
  /** Finishes the fits under way. Close the site afterwards. */
  stop(): Promise<void>;
}

async function openQueue(parts: SchedulerParts): Promise<WorkQueue> {
  return parts.store.kind === 'postgres' ? (await import('./boss-queue')).bossQueue(parts) : localQueue(parts);
}

/** Starts live estimates, refits, publishing and retention. Any number of schedulers can share a database. */
export async function startScheduler(parts: SchedulerParts): Promise<Scheduler> {
  const { site, logger } = parts;
  const id = randomUUID();
  const stopping = new AbortController();
  const { signal } = stopping;
  await site.scheduling.adoptFitSettings();
  const queue = await openQueue(parts);
  let nightly: Nightly;
  try {
    nightly = await startNightly(parts, queue, signal);
    await site.scheduling.reportPresence(id, nightly.nextMs());
  } catch (error) {
    stopping.abort();
    await queue.stop();
    throw error;
  }

  const reporting = repeat({ name: 'Reporting to the database', everyMs: PRESENCE_MS, logger, signal }, () =>
    site.scheduling.reportPresence(id, nightly.nextMs()),
  );
  const work = [reporting, nightly.done, fitLiveLinks(parts, queue, signal), lead(parts, signal)];
  return {
    async stop(): Promise<void> {
      stopping.abort();
      await Promise.all(work);
      await site.scheduling
        .withdrawPresence(id)
        .catch((error) => logger.warn(`Signing off failed: ${messageOf(error)}`));
      await queue.stop();
    },
  };
}
