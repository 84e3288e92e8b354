import { setMaxListeners } from 'node:events';
import { postWebhooks } from './events/post-webhooks';
import { publishEvents } from './events/publish-events';
import { keepOrder, markStale, prune } from './housekeeping';
import { followTags } from './motion/follow-tags';
import type { Duty, SchedulerParts } from './parts';
import { publishPositions } from './position/publish-positions';
import { publishCalibrations } from './publish-calibrations';
import { publishEstimates } from './publish-estimates';
import { pause, repeat } from './repeat';

const ELECTION_MS = 1000;
const CHECK_MS = 100;

/** What one process must do alone. With two publishers, an older value could reach the broker after a newer. */
const duties: Duty[] = [
  keepOrder,
  publishEstimates,
  publishCalibrations,
  publishPositions,
  followTags,
  publishEvents,
  postWebhooks,
  markStale,
  prune,
];

/** Does the duties whenever this process holds the lock, which passes on when its holder stops or dies. */
export function lead(parts: SchedulerParts, signal: AbortSignal): Promise<void> {
  const { store, logger } = parts;
  return repeat({ name: 'Taking the lead', everyMs: ELECTION_MS, logger, signal }, async () => {
    const lock = await store.tryLock('leader');
    if (!lock) return;
    logger.debug('This scheduler publishes and prunes for the site.');
    const term = new AbortController();
    // Each duty waits on it, and they are more than Node takes for a leak.
    setMaxListeners(4 * duties.length, term.signal);
    const working = Promise.allSettled(
      duties.map((duty) => duty(parts, term.signal).catch((error) => term.abort(error))),
    );
    while (lock.isHeld() && !signal.aborted && !term.signal.aborted) await pause(CHECK_MS, signal);
    const failure = term.signal.reason;
    term.abort();
    await working;
    await lock.release();
    if (failure) throw failure;
  });
}
