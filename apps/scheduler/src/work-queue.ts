import { linkClaimer } from './claims';
import type { SchedulerParts } from './parts';

export interface Job {
  done(): Promise<void>;
}

/** How work reaches this process. What is owed is always in the store, so a lost job loses nothing. */
export interface WorkQueue {
  /** About `count` links to fit, the most pressing first. */
  takeFits(count: number): Promise<(Job & { linkId: number })[]>;
  /** A turn at the refits that are owed, unless another process got it. */
  takeRefit(): Promise<Job | null>;
  stop(): Promise<void>;
}

/** On one machine, the store is queue enough. */
export function localQueue(parts: SchedulerParts): WorkQueue {
  const claimLinks = linkClaimer(parts);
  const nothing = async (): Promise<void> => {};
  return {
    takeFits: async (count) => (await claimLinks(count)).map((linkId) => ({ linkId, done: nothing })),
    takeRefit: async () => ({ done: nothing }),
    stop: nothing,
  };
}
