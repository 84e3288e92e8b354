import { type Logger, messageOf, type Refit } from '@tagrange/contract';
import type { SchedulerParts } from './parts';
import { repeat } from './repeat';
import { type Schedule, startSchedule } from './schedule';
import type { WorkQueue } from './work-queue';

const POLL_MS = 500;

function logRefit(logger: Logger, { id, antennas, room, error }: Refit): void {
  if (error !== null) logger.error(`Refit ${id} failed, and what was in force stays so. ${error}`);
  for (const { reader, antenna, outcome, reason, calibrationId, warnings } of antennas) {
    const place = `${reader} antenna ${antenna}`;
    if (outcome === 'promoted') logger.info(`Refit ${id} put calibration ${calibrationId} in force at ${place}.`);
    if (outcome === 'not-promoted') logger.warn(`Refit ${id} changed nothing at ${place}. ${reason}`);
    for (const warning of warnings) logger.warn(`${place}: ${warning}`);
  }
  if (room?.outcome === 'promoted') logger.info(`Refit ${id} put room model ${room.roomId} in force.`);
  if (room?.outcome === 'not-promoted') logger.warn(`Refit ${id} left the room's model as it was. ${room.reason}`);
  for (const warning of room?.warnings ?? []) logger.warn(warning);
}

export interface Nightly extends Pick<Schedule, 'nextMs'> {
  /** Resolves after the signal is aborted, without waiting for a refit: the next start redoes it. */
  done: Promise<void>;
}

/** Orders a refit at each scheduled time, and at once if one was missed. Runs those that anyone has ordered. */
export async function startNightly(
  { site, store, logger }: SchedulerParts,
  queue: WorkQueue,
  signal: AbortSignal,
): Promise<Nightly> {
  const { scheduling, now } = site;
  const sinceMs = await store.refits.lastFullMs();
  let owedMs = (await scheduling.hasUnusableCalibration()) ? now() : undefined;
  const schedule = await startSchedule(site.settings.refit, (slotMs) => {
    owedMs = slotMs;
  });
  owedMs ??= schedule.lastSlotMs(sinceMs, now());
  let running: Promise<void> | undefined;

  async function run(): Promise<void> {
    const job = await queue.takeRefit();
    if (!job) return;
    for (const refit of await scheduling.runOrderedRefits()) logRefit(logger, refit);
    await job.done();
  }

  const polling = repeat({ name: 'Scheduling refits', everyMs: POLL_MS, logger, signal }, async () => {
    const slotMs = owedMs;
    if (slotMs !== undefined) await store.refits.order({ trigger: 'schedule', slotMs }, now());
    if (owedMs === slotMs) owedMs = undefined;
    if (running || (await store.refits.unfinished()).length === 0) return;
    running = run()
      .catch(
        (error) => void (signal.aborted || logger.warn(`A refit broke off, and will be redone: ${messageOf(error)}`)),
      )
      .finally(() => {
        running = undefined;
      });
  });
  return { nextMs: schedule.nextMs, done: polling.then(schedule.stop) };
}
