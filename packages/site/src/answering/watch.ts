import { setTimeout as sleep } from 'node:timers/promises';
import type { Estimate } from '@tagrange/contract';
import { type Context, staleBeforeMs } from '../context';

export interface Changes {
  /** Those that changed or turned stale. */
  estimates: Estimate[];
  /** A calibration was fitted or put in force. */
  calibrations: boolean;
}

const POLL_MS = 500;
/** A change is stamped before it commits, and perhaps by another machine's clock, so each look reaches back. */
const OVERLAP_MS = 2000;
const MAX_CHANGES = 10_000;

/** Makes the function that returns what has changed since its last call. */
function tracker(context: Context): () => Promise<Changes> {
  const { store, now } = context;
  let sinceMs = now();
  let versions = new Map<number, number>();
  let calibrationChanges: number | undefined;
  return async () => {
    const startMs = now();
    const recent = await store.estimates.changedSince(sinceMs, MAX_CHANGES, staleBeforeMs(context));
    const count = await store.calibrations.changes();
    const changed = recent.filter(({ linkId, version }) => versions.get(linkId) !== version);
    const calibrations = count !== (calibrationChanges ?? count);
    versions = new Map(recent.map(({ linkId, version }) => [linkId, version]));
    sinceMs = Math.min(startMs, Math.max(sinceMs, startMs - OVERLAP_MS));
    calibrationChanges = count;
    return { estimates: changed.map(({ estimate }) => estimate).reverse(), calibrations };
  };
}

/** Makes `watch`. It polls the database, and so sees every process's changes. All listeners share one poll. */
export function changeFeed(context: Context): (listener: (changes: Changes) => void) => () => void {
  const listeners = new Set<(changes: Changes) => void>();
  let polling = false;

  async function poll(): Promise<void> {
    polling = true;
    const look = tracker(context);
    while (listeners.size > 0 && !context.closing.aborted) {
      // While the database is away, the next look covers the gap.
      const changes = await look().catch(() => null);
      if (changes?.calibrations || changes?.estimates.length) for (const listener of listeners) listener(changes);
      await sleep(POLL_MS, undefined, { ref: false });
    }
    polling = false;
  }

  return (listener) => {
    listeners.add(listener);
    if (!polling) void poll();
    return () => void listeners.delete(listener);
  };
}
