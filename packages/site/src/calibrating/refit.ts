import { type Antenna, messageOf, type Progress, type Refit, type RefitOutcome } from '@tagrange/contract';
import { antennaKey } from '@tagrange/position';
import type { Lock } from '@tagrange/store';
import type { Context } from '../context';
import { calibrationInForce } from '../fitting/estimate-inputs';
import type { AntennaFit, AntennaOrder, AntennaPlan } from '../fitting/fit-antenna';
import { planAntennas } from './antennas';
import { placedAntennas } from './refit-room/in-force';
import { refitRoom } from './refit-room/refit-room';
import { withSurroundings } from './surroundings';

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
  plan: AntennaOrder,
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

/** A refit of named antennas fits the room too if one of them has nothing else to be calibrated by. */
function concernsRoom({ settings }: Context, { reader, antenna }: Order, fitted: readonly Antenna[]): boolean {
  if (reader === undefined && antenna === undefined) return true;
  return placedAntennas(settings)
    .filter((placed) => (reader ?? placed.reader) === placed.reader && (antenna ?? placed.antenna) === placed.antenna)
    .some((placed) => !fitted.some((one) => antennaKey(one) === antennaKey(placed)));
}

/** Runs an ordered refit. One antenna's failure leaves its calibration in force, and does not stop the others. */
export async function runRefit(context: Context, lock: Lock, order: Order, onProgress?: Progress): Promise<void> {
  const { store, now } = context;
  if (!(await store.refits.start(order.id, now()))) {
    return store.refits.finish(order.id, { error: 'Its process ended before it did, at every attempt.' }, now());
  }
  const plans = await withSurroundings(context, await planAntennas(context, order));
  const tellOf =
    (index: number): Progress =>
    (done, total) =>
      onProgress?.(Math.floor(PROGRESS_STEPS * (index + (0.99 * done) / total)), PROGRESS_STEPS * (plans.length + 1));
  const outcomes: RefitOutcome[] = [];
  for (const [index, plan] of plans.entries()) {
    const outcome = await refitAntenna(context, lock, order.trigger, plan, tellOf(index));
    if (outcome) outcomes.push(outcome);
  }
  // The room comes last, since it calibrates only the antennas that are left without a calibration of their own.
  const { room, antennas } = concernsRoom(context, order, outcomes)
    ? await refitRoom(context, lock, order.trigger, tellOf(plans.length))
    : { room: null, antennas: [] };
  onProgress?.(1, 1);
  const errors = [
    ...outcomes
      .filter(({ outcome }) => outcome === 'failed')
      .map(({ reader, antenna, reason }) => `${reader} antenna ${antenna}: ${reason}`),
    ...(room?.outcome === 'failed' ? [`The room: ${room.reason}`] : []),
  ];
  // The room's calibration goes in force over one that rests on very few points.
  const isSuperseded = (own: RefitOutcome): boolean =>
    own.outcome !== 'failed' &&
    antennas.some((one) => one.outcome === 'promoted' && antennaKey(one) === antennaKey(own));
  const result = {
    antennas: [...outcomes.filter((own) => !isSuperseded(own)), ...antennas],
    room,
    error: errors.join(' ') || null,
  };
  await store.refits.finish(order.id, result, now());
}
