import { type Antenna, messageOf, type Progress, type Refit, type RefitOutcome } from '@tagrange/contract';
import type { Lock } from '@tagrange/store';
import type { Context } from '../context';
import { calibrationInForce } from '../fitting/estimate-inputs';
import type { AntennaFit, AntennaPlan } from '../fitting/fit-antenna';
import { planAntennas } from './antennas';

const PROGRESS_STEPS = 1000;

type Order = Pick<Refit, 'id' | 'trigger'> & Partial<Antenna>;

/** A rollback must outlast the night: the schedule does not put back what someone took out. */
async function heedRollback({ store }: Context, plan: AntennaPlan, fit: AntennaFit): Promise<AntennaFit> {
  const inForce = await calibrationInForce(store, plan);
  if (!inForce || !fit.promoted) return fit;
  const lineage = await store.calibrations.lineage(plan);
  const undone = lineage.find(({ id, promoted, inputs }) => id > inForce.id && promoted && inputs === fit.inputs);
  if (!undone) return fit;
  const reason =
    `Calibration ${undone.id} was rolled back, and no point has changed since. ` +
    'Correct or add a point, or run "tagrange refit" to use these points anyway.';
  return { ...fit, promoted: false, reason };
}

async function refitAntenna(
  context: Context,
  lock: Lock,
  trigger: Refit['trigger'],
  plan: AntennaPlan,
  onProgress: Progress,
): Promise<RefitOutcome | null> {
  const { reader, antenna } = plan;
  let fit: AntennaFit | null;
  try {
    fit = await context.runner.run('fitAntenna', plan, onProgress);
  } catch (error) {
    // The refit stays unfinished, and is redone at the next start.
    context.closing.throwIfAborted();
    const scans = (await context.store.scans.measured({ reader, antenna })).length;
    return {
      reader,
      antenna,
      outcome: 'failed',
      reason: messageOf(error),
      calibrationId: null,
      scans,
      maeM: null,
      warnings: [],
    };
  }
  if (!fit) return null;
  if (trigger === 'schedule') fit = await heedRollback(context, plan, fit);
  if (!lock.isHeld()) throw new Error('The connection to the database broke during the refit.');
  const calibrationId = await context.store.calibrations.add({ reader, antenna, ...fit }, context.now());
  const { validation, warnings } = fit.calibration.report;
  const outcome = fit.promoted ? 'promoted' : 'not-promoted';
  return {
    reader,
    antenna,
    outcome,
    reason: fit.reason,
    calibrationId,
    scans: fit.scans,
    maeM: validation?.maeM ?? null,
    warnings,
  };
}

/** Runs an ordered refit. One antenna's failure leaves its calibration in force, and does not stop the others. */
export async function runRefit(context: Context, lock: Lock, order: Order, onProgress?: Progress): Promise<void> {
  const { store, now } = context;
  if (!(await store.refits.start(order.id, now()))) {
    return store.refits.finish(order.id, { error: 'Its process ended before it did, at every attempt.' }, now());
  }
  const plans = await planAntennas(context, order);
  const outcomes: RefitOutcome[] = [];
  for (const [index, plan] of plans.entries()) {
    const tell: Progress = (done, total) =>
      onProgress?.(Math.floor(PROGRESS_STEPS * (index + (0.99 * done) / total)), PROGRESS_STEPS * plans.length);
    const outcome = await refitAntenna(context, lock, order.trigger, plan, tell);
    if (outcome) outcomes.push(outcome);
  }
  onProgress?.(1, 1);
  const failures = outcomes.filter(({ outcome }) => outcome === 'failed');
  const error = failures.map(({ reader, antenna, reason }) => `${reader} antenna ${antenna}: ${reason}`).join(' ');
  await store.refits.finish(order.id, { antennas: outcomes, error: error || null }, now());
}
