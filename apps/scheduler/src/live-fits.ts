import { occasionally } from '@tagrange/broker';
import { messageOf } from '@tagrange/contract';
import type { SchedulerParts } from './parts';
import { repeat } from './repeat';
import type { Job, WorkQueue } from './work-queue';

const POLL_MS = 100;

type LinkJob = Job & { linkId: number };

/**
 * Keeps every thread busy with the links that are due. A link waits once, however many reads it gets,
 * and its fit takes them all: so under overload tags take turns, and each turn skips to the newest reads.
 */
export async function fitLiveLinks(
  { site, logger }: SchedulerParts,
  queue: WorkQueue,
  signal: AbortSignal,
): Promise<void> {
  const { width, linksAJob } = site.scheduling;
  const running = new Set<Promise<void>>();
  const busyLinks = new Set<number>();
  /** A link that comes due during its fit has voided that fit, and would otherwise wait for its lease to end. */
  const putOff: LinkJob[] = [];
  const warn = occasionally(logger.warn);

  async function run(jobs: LinkJob[]): Promise<void> {
    const linkIds = jobs.map(({ linkId }) => linkId);
    for (const linkId of linkIds) busyLinks.add(linkId);
    try {
      await site.scheduling.fit(linkIds);
      await Promise.all(jobs.map((job) => job.done()));
    } catch (error) {
      warn(`An estimate failed, and will be tried again: ${messageOf(error)}`);
    } finally {
      for (const linkId of linkIds) busyLinks.delete(linkId);
    }
  }

  await repeat({ name: 'Taking fits', everyMs: POLL_MS, logger, signal }, async () => {
    // Each thread has its next job at hand while this one stores a result.
    while (running.size >= 2 * width) await Promise.race(running);
    const taken = await queue.takeFits(width * linksAJob);
    const jobs: LinkJob[] = [];
    for (const job of [...putOff.splice(0), ...taken]) {
      const isRepeat = [...jobs, ...putOff].some(({ linkId }) => linkId === job.linkId);
      if (isRepeat) await job.done();
      else (busyLinks.has(job.linkId) ? putOff : jobs).push(job);
    }
    const size = Math.min(linksAJob, Math.ceil(jobs.length / width));
    while (jobs.length > 0) {
      const turn: Promise<void> = run(jobs.splice(0, size)).finally(() => running.delete(turn));
      running.add(turn);
    }
    return taken.length >= linksAJob;
  });
  await Promise.all(running);
}
