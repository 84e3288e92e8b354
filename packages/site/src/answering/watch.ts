import type { Estimate } from '@tagrange/contract';
import { type Context, staleBeforeMs } from '../context';
import { type Feed, polledFeed } from './feed';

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

function changesSinceLastLook(context: Context): () => Promise<Changes | null> {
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
    if (changed.length === 0 && !calibrations) return null;
    return { estimates: changed.map(({ estimate }) => estimate).reverse(), calibrations };
  };
}

export function changeFeed(context: Context): Feed<Changes> {
  return polledFeed(context, POLL_MS, () => changesSinceLastLook(context));
}
