import type { ReaderHealth, Status } from '@tagrange/contract';
import type { Context } from '../context';
import { catchUp } from '../keeping-up/catch-up';
import { runningSchedulers } from '../keeping-up/presence';

/** A refit that says it is running may have lost its process, and then the lock is free. */
async function isRefitting({ store }: Context): Promise<boolean> {
  if (!(await store.refits.unfinished()).some(({ state }) => state === 'running')) return false;
  const lock = await store.tryLock('refit');
  await lock?.release();
  return lock === null;
}

function withUnheard({ settings }: Context, heard: ReaderHealth[]): ReaderHealth[] {
  const names = new Set(heard.map(({ name }) => name));
  const silence = { reads: 0, readsPerS: 0, lastReadAt: null, clockAheadS: null, rejected: 0, lostReads: 0 };
  return [
    ...heard,
    ...settings.readers.filter(({ name }) => !names.has(name)).map(({ name }) => ({ name, ...silence })),
  ];
}

export async function status(context: Context, { fresh = false } = {}): Promise<Status> {
  const { store, now } = context;
  await catchUp(context, {}, { fresh, cutOnly: true });
  const { readers, database, ...counts } = await store.totals(now());
  const antennas = await store.calibrations.antennas();
  const schedulers = await runningSchedulers(context);
  const nextMs = Math.min(...schedulers.map(({ nextRefitMs }) => nextRefitMs ?? Infinity));
  return {
    ...counts,
    measuredScans: antennas.reduce((sum, { measuredScans }) => sum + measuredScans, 0),
    calibratedAntennas: antennas.filter(({ calibrationId }) => calibrationId !== null).length,
    pendingFits: await store.links.countPending(),
    schedulers: schedulers.length,
    readers: withUnheard(context, readers),
    refitting: await isRefitting(context),
    lastRefit: await store.refits.lastFinished(),
    nextRefitAt: Number.isFinite(nextMs) ? new Date(nextMs).toISOString() : null,
    database,
  };
}
