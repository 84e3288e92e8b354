import { setTimeout as sleep } from 'node:timers/promises';
import { occasionally } from '@tagrange/broker';
import { messageOf, UserError } from '@tagrange/contract';
import PgBoss from 'pg-boss';
import { linkClaimer } from './claims';
import type { SchedulerParts } from './parts';
import type { WorkQueue } from './work-queue';

/** Links are queued only when the queue has run dry, and this few at a time, so that each is fitted within its lease. */
const REFILL_LINKS = 32;

// A job is never retried: the link's lease or the refit's log entry brings its work back, and sooner.
const FITS = { name: 'fit', retryLimit: 0, expireInSeconds: 60, retentionMinutes: 10 };
const REFITS = { name: 'refit', policy: 'short', retryLimit: 0, expireInHours: 12 } as const;

async function startBoss({ store, logger }: SchedulerParts): Promise<PgBoss> {
  const boss = new PgBoss({
    connectionString: store.location,
    application_name: 'tagrange',
    schema: 'tagrange_jobs',
    max: 3,
    schedule: false,
  });
  const warn = occasionally(logger.warn);
  boss.on('error', (error) => warn(`The job queue reported: ${messageOf(error)}`));
  // Two processes that create the queues at once can deadlock.
  let lock = await store.tryLock('job-queue');
  while (!lock) lock = await sleep(100).then(() => store.tryLock('job-queue'));
  try {
    await boss.start();
    for (const queue of [FITS, REFITS]) await boss.createQueue(queue.name, queue);
    return boss;
  } catch (error) {
    await boss.stop({ graceful: false });
    throw new UserError(
      `The job queue cannot be set up in ${store.label} (${messageOf(error)}). This user must be allowed to create a schema.`,
    );
  } finally {
    await lock.release();
  }
}

/** Shares fits and refits among any number of processes on one PostgreSQL database. */
export async function bossQueue(parts: SchedulerParts): Promise<WorkQueue> {
  const { site } = parts;
  const boss = await startBoss(parts);
  const claimLinks = linkClaimer(parts);
  const fetchFits = (batchSize: number): Promise<PgBoss.Job<{ linkId: number }>[]> =>
    boss.fetch(FITS.name, { batchSize });

  async function refill(count: number): Promise<boolean> {
    const linkIds = await claimLinks(Math.min(site.settings.limits.queuedFits, Math.max(count, REFILL_LINKS)));
    if (linkIds.length > 0) await boss.insert(linkIds.map((linkId) => ({ name: FITS.name, data: { linkId } })));
    return linkIds.length > 0;
  }

  return {
    async takeFits(count): ReturnType<WorkQueue['takeFits']> {
      const jobs = await fetchFits(count);
      if (jobs.length < count && (await refill(count))) jobs.push(...(await fetchFits(count - jobs.length)));
      return jobs.map(({ id, data }) => ({ linkId: data.linkId, done: () => boss.deleteJob(FITS.name, id) }));
    },
    async takeRefit(): ReturnType<WorkQueue['takeRefit']> {
      await boss.send(REFITS.name, {});
      const [job] = await boss.fetch(REFITS.name);
      return job ? { done: () => boss.deleteJob(REFITS.name, job.id) } : null;
    },
    stop: () => boss.stop({ graceful: false }),
  };
}
