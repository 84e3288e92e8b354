import type { Refit } from '@tagrange/contract';
import { calibrationInForce } from './basis';
import { fitStep } from './catch-up';
import { type Context, staleBeforeMs } from './context';
import { reportPresence, withdrawPresence } from './presence';
import type { RefitQueue } from './refit-queue';
import { adoptRules } from './rules';

/** The steps that a scheduler times and shares out. */
export interface Upkeep {
  /** How many fits can run at once. */
  readonly width: number;
  /** Makes this process's settings those that scans and estimates follow. */
  adoptRules(): Promise<void>;
  /** While a scheduler keeps reporting, other processes leave live reads to it. */
  reportPresence(id: string, nextRefitMs: number | null): Promise<void>;
  withdrawPresence(id: string): Promise<void>;
  /** Fits a link that has been claimed. */
  fit(linkId: number): Promise<void>;
  markStale(): Promise<void>;
  /** Runs the refits that were ordered, or lost their process. Returns them: none, if another is running. */
  runOrderedRefits(): Promise<Refit[]>;
  /** Whether a calibration in force was fitted by a release whose models this one cannot use. */
  hasUnusableCalibration(): Promise<boolean>;
}

export function upkeepOf(context: Context, refits: RefitQueue): Upkeep {
  const { store, runner, now } = context;
  return {
    width: runner.width,
    adoptRules: () => adoptRules(context),
    reportPresence: (id, nextRefitMs) => reportPresence(context, id, nextRefitMs),
    withdrawPresence: (id) => withdrawPresence(context, id),
    fit: async (linkId) => void (await fitStep(context, linkId)),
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
