import type { SchedulerParts } from './parts';

/** A claimed link comes due again after this long, which is how a killed worker's fit gets redone. */
export const LEASE_MS = 10_000;

export interface Job {
  done(): Promise<void>;
}

/** How work reaches this process. What is owed is always in the store, so a lost job loses nothing. */
export interface WorkQueue {
  /** Up to `count` links to fit, of those that have waited longest. */
  takeFits(count: number): Promise<(Job & { linkId: number })[]>;
  /** A turn at the refits that are owed, unless another process got it. */
  takeRefit(): Promise<Job | null>;
  stop(): Promise<void>;
}

export function claimLinks({ store, site: { now } }: SchedulerParts, count: number): Promise<number[]> {
  return store.links.claimDue(now(), now() + LEASE_MS, count);
}

/** On one machine, the store is queue enough. */
export function localQueue(parts: SchedulerParts): WorkQueue {
  const nothing = async (): Promise<void> => {};
  return {
    takeFits: async (count) => (await claimLinks(parts, count)).map((linkId) => ({ linkId, done: nothing })),
    takeRefit: async () => ({ done: nothing }),
    stop: nothing,
  };
}
