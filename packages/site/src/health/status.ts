import type { Status } from '@tagrange/contract';
import type { Context } from '../context';
import { hopTableProblems } from '../hops/problems';
import { catchUp } from '../keeping-up/catch-up';
import { runningSchedulers } from '../keeping-up/presence';
import { misnamedReaders } from './misnamed';
import { readerStates } from './reader-states';

/** A refit that says it is running may have lost its process, and then the lock is free. */
async function isRefitting({ store }: Context): Promise<boolean> {
  if (!(await store.refits.unfinished()).some(({ state }) => state === 'running')) return false;
  const lock = await store.tryLock('refit');
  await lock?.release();
  return lock === null;
}

const NO_COUNTS = { reads: 0, readsPerS: 0, lastReadAt: null, clockAheadS: null, rejected: 0, lostReads: 0 };

export async function status(context: Context, { fresh = false } = {}): Promise<Status> {
  const { store, now } = context;
  await catchUp(context, {}, { fresh, cutOnly: true });
  const { readers, database, ...counts } = await store.totals(now());
  const counted = new Map(readers.map((reader) => [reader.name, reader]));
  const states = await readerStates(context, [...counted.keys()]);
  const antennas = await store.calibrations.antennas();
  const schedulers = await runningSchedulers(context);
  const nextMs = Math.min(...schedulers.map(({ nextRefitMs }) => nextRefitMs ?? Infinity));
  return {
    ...counts,
    measuredScans: antennas.reduce((sum, { measuredScans }) => sum + measuredScans, 0),
    calibratedAntennas: antennas.filter(({ calibrationId }) => calibrationId !== null).length,
    pendingFits: await store.links.countPending(),
    schedulers: schedulers.length,
    readers: states.map((state) => ({ ...state, ...(counted.get(state.name) ?? NO_COUNTS) })),
    problems: [
      ...misnamedReaders(context.settings, states),
      ...(await hopTableProblems(context)),
      ...(await store.health.problems(now())),
    ],
    refitting: await isRefitting(context),
    lastRefit: await store.refits.lastFinished(),
    nextRefitAt: Number.isFinite(nextMs) ? new Date(nextMs).toISOString() : null,
    database,
  };
}
