import { BusyError } from '@tagrange/contract';
import type { Settings } from '@tagrange/settings';
import type { Store } from '@tagrange/store';
import { antennas, measuredScans } from './antennas';
import type { Context } from './context';
import { detail, estimates } from './estimates';
import { changeFeed } from './feed';
import { history } from './history';
import { importBatches } from './import';
import { points, remeasurePoint } from './points';
import { positionsOf } from './positions';
import { coverage, finishRecording } from './recording';
import { RefitQueue } from './refit-queue';
import { rollBack, useCalibration } from './rollback';
import { inlineRunner, threadRunner } from './runner';
import type { Site } from './site';
import { status } from './status';
import { upkeepOf } from './upkeep';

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
  const runner = threads ? threadRunner(store, settings) : inlineRunner(store);
  const closing = new AbortController();
  const context: Context = { store, settings, now, runner, schedulers: new Set(), closing: closing.signal };
  const refits = new RefitQueue(context);
  return {
    store,
    settings,
    now,
    importBatches: (batches) => importBatches(context, batches),
    exportReads: (filter = {}) => store.reads.pages(filter),
    estimates: (query) => estimates(context, query),
    ...positionsOf(context),
    history: (query) => history(context, query),
    detail: (link) => detail(context, link),
    watch: changeFeed(context),
    status: (options) => status(context, options),
    rejects: store.rejects,
    antennas: () => antennas(context),
    coverage: (recording) => coverage(context, recording),
    finishRecording: (recording, distanceM) => finishRecording(context, recording, distanceM),
    points: (filter) => points(context, filter),
    correctPoint: (id, distanceM) => remeasurePoint(context, id, distanceM),
    removePoint: (id) => remeasurePoint(context, id, null),
    measuredScans: (filter) => measuredScans(context, filter),
    refit: (request) => refits.request(request),
    calibrations: (filter = {}) => store.calibrations.list(filter),
    useCalibration: (id) => useCalibration(context, id),
    rollBack: (antenna) => rollBack(context, antenna),
    upkeep: upkeepOf(context, refits),
    async close(): Promise<void> {
      closing.abort(new BusyError('The service is stopping.'));
      await runner.stop();
      await refits.idle();
      await store.close();
    },
  };
}
