import type { Settings } from '@tagrange/settings';
import type { Store } from '@tagrange/store';
import type { Runner } from './jobs/runner';
import type { LiveSettings } from './layout/live-settings';

/** What every part of a site works with. */
export interface Context {
  store: Store;
  live: LiveSettings;
  /** Those of `live` at this moment. */
  readonly settings: Settings;
  now(): number;
  runner: Runner;
  /** The ids of the schedulers in this process. They count as running even while they cannot write to say so. */
  schedulers: Set<string>;
  /** Aborted when the site closes. */
  closing: AbortSignal;
}

export function staleBeforeMs({ settings, now }: Context): number {
  return Math.max(0, Math.floor(now() - 1000 * settings.staleAfterS));
}
