import { occasionally } from '@tagrange/broker';
import { messageOf } from '@tagrange/contract';
import type { SchedulerParts } from './parts';
import { repeat } from './repeat';
import type { Job, WorkQueue } from './work-queue';

const POLL_MS = 100;

/**
 * Keeps every thread busy with the links that have waited longest. A link waits once, however many reads it gets,
 * and its fit takes them all: so under overload tags take turns, and each turn skips to the newest reads.
 */
export async function fitLiveLinks(
  { site, logger }: SchedulerParts,
  queue: WorkQueue,
  signal: AbortSignal,
): Promise<void> {
  // Each thread has its next job at hand while this one stores a result.
  const capacity = 2 * site.scheduling.width;
  const running = new Map<number, Promise<void>>();
  const warn = occasionally(logger.warn);

  async function run(job: Job & { linkId: number }): Promise<void> {
    try {
      await site.scheduling.fit(job.linkId);
      await job.done();
    } catch (error) {
      warn(`An estimate failed, and will be tried again: ${messageOf(error)}`);
    } finally {
      running.delete(job.linkId);
    }
  }

  await repeat({ name: 'Taking fits', everyMs: POLL_MS, logger, signal }, async () => {
    if (running.size >= capacity) await Promise.race(running.values());
    const jobs = await queue.takeFits(capacity - running.size);
    for (const job of jobs) {
      if (running.has(job.linkId)) await job.done();
      else running.set(job.linkId, run(job));
    }
    return jobs.length > 0;
  });
  await Promise.all(running.values());
}
