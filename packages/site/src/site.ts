import { BusyError } from '@tagrange/contract';
import type { Settings } from '@tagrange/settings';
import type { Store } from '@tagrange/store';
import { type Distances, distancesOf } from './answering/distances';
import { type Events, eventsOf } from './answering/events';
import { type Positions, positionsOf } from './answering/positions';
import { type Calibrating, calibratingOf } from './calibrating/calibrating';
import { RefitQueue } from './calibrating/refit-queue';
import type { Context } from './context';
import { type Finding, findingOf } from './finding/finding';
import { type Health, healthOf } from './health/health';
import { type Reads, readsOf } from './importing/reads';
import { inlineRunner, threadRunner } from './jobs/runner';
import { type Scheduling, schedulingOf } from './keeping-up/scheduling';
import { type Layout, layoutOf } from './layout/layout';
import { LiveSettings } from './layout/live-settings';
import { type Motion, motionOf } from './tracking/motion';

/** What the command, the API and the scheduler ask of a site, one part for each job. No part needs a running scheduler. */
export interface Site {
  /** A new object after each change of the layout. Read it when you use it. */
  readonly settings: Settings;
  now(): number;
  readonly reads: Reads;
  readonly distances: Distances;
  readonly positions: Positions;
  readonly motion: Motion;
  readonly finding: Finding;
  readonly events: Events;
  readonly layout: Layout;
  readonly calibrating: Calibrating;
  readonly health: Health;
  readonly scheduling: Scheduling;
  /** Stops the threads and closes the store. */
  close(): Promise<void>;
}

export interface SiteParts {
  store: Store;
  settings: Settings;
  /** Fit in worker threads, as a process that serves must. Their file exists only in the build. */
  threads?: boolean;
  /** Milliseconds since 1970. */
  now?: () => number;
}

/** `createSite({ store: await openStore('tagrange.db'), settings })` */
export function createSite({ store, settings, threads, now = Date.now }: SiteParts): Site {
  const runner = threads ? threadRunner(store, settings) : inlineRunner(store, settings);
  const closing = new AbortController();
  const live = new LiveSettings(store, settings);
  const context: Context = {
    store,
    live,
    get settings(): Settings {
      return live.current;
    },
    now,
    runner,
    schedulers: new Set(),
    closing: closing.signal,
  };
  const refits = new RefitQueue(context);
  const positions = positionsOf(context);
  return {
    get settings(): Settings {
      return live.current;
    },
    now,
    reads: readsOf(context),
    distances: distancesOf(context),
    positions,
    motion: motionOf(context),
    finding: findingOf(context, positions),
    layout: layoutOf(context),
    events: eventsOf(context),
    calibrating: calibratingOf(context, refits),
    health: healthOf(context),
    scheduling: schedulingOf(context, refits),
    async close(): Promise<void> {
      closing.abort(new BusyError('The service is stopping.'));
      await runner.stop();
      await refits.idle();
      await store.close();
    },
  };
}
