import type { Refit } from '@tagrange/contract';
import type { RefitQueue } from '../calibrating/refit-queue';
import { type Context, staleBeforeMs } from '../context';
import { calibrationInForce } from '../fitting/estimate-inputs';
import { adoptFitSettings } from '../fitting/fit-settings';
import { fitStep, LINKS_A_JOB } from './fit-steps';
import { reportPresence, withdrawPresence } from './presence';

/** The steps that a scheduler times and shares out. */
export interface Scheduling {
  /** How many fits can run at once. */
  readonly width: number;
  /** How many links to give `fit` at most. */
  readonly linksAJob: number;
  /** Makes this process's settings those that scans and estimates follow. */
  adoptFitSettings(): Promise<void>;
  /** While a scheduler keeps reporting, other processes leave live reads to it. */
  reportPresence(id: string, nextRefitMs: number | null): Promise<void>;
  withdrawPresence(id: string): Promise<void>;
  /** Fits links that have been claimed, on one thread. */
  fit(linkIds: readonly number[]): Promise<void>;
  markStale(): Promise<void>;
  /** Runs the refits that were ordered, or lost their process. Returns them: none, if another is running. */
  runOrderedRefits(): Promise<Refit[]>;
  /** Whether a calibration in force was fitted by a release whose models this one cannot use. */
  hasUnusableCalibration(): Promise<boolean>;
}

export function schedulingOf(context: Context, refits: RefitQueue): Scheduling {
  const { store, runner, now } = context;
  return {
    width: runner.width,
    linksAJob: LINKS_A_JOB,
    adoptFitSettings: () => adoptFitSettings(context.store, context.settings, context.now()),
    reportPresence: (id, nextRefitMs) => reportPresence(context, id, nextRefitMs),
    withdrawPresence: (id) => withdrawPresence(context, id),
    fit: async (linkIds) => void (await fitStep(context, linkIds)),
    markStale: () => store.outbox.markStale(staleBeforeMs(context), now()),
    runOrderedRefits: () => refits.runOrdered(),
    async hasUnusableCalibration(): Promise<boolean> {
      for (const antenna of await store.calibrations.antennas()) {
        if (antenna.calibrationId !== null && !(await calibrationInForce(store, antenna))) return true;
      }
      return false;
    },
  };
}
