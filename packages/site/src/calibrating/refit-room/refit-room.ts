import { messageOf, type Progress, type Refit, type RefitOutcome, type RoomOutcome } from '@tagrange/contract';
import { antennaKey } from '@tagrange/position';
import type { Lock } from '@tagrange/store';
import type { Context } from '../../context';
import { givenByPeople } from '../../fitting/room/fit-room';
import type { JobResult } from '../../jobs/jobs';
import { planRoom } from './plan-room';

type Fit = JobResult<'fitRoom'>;

/** A rollback must outlast the night: the schedule does not put back what someone took out. */
async function heedRollback({ store }: Context, fit: Fit): Promise<Fit> {
  const lineage = await store.calibrations.rooms.lineage();
  const inForce = lineage.find((room) => room.inForce);
  const undone = lineage.find(
    ({ id, promoted, inputs }) =>
      inForce && id > inForce.id && promoted && givenByPeople(inputs) === givenByPeople(fit.inputs),
  );
  if (!undone || !fit.promoted) return fit;
  const reason =
    `Room model ${undone.id} was rolled back, and no spot or antenna has changed since. ` +
    'Correct or add a spot, or run "tagrange refit" to let the nightly refit take over again.';
  return { ...fit, promoted: false, reason };
}

/** Fits the room, if the site has one to fit. The outcomes are those of the antennas that it calibrated. */
export async function refitRoom(
  context: Context,
  lock: Lock,
  trigger: Refit['trigger'],
  onProgress: Progress,
): Promise<{ room: RoomOutcome | null; antennas: RefitOutcome[] }> {
  let fit: Fit;
  try {
    const plan = await planRoom(context);
    if (!plan) return { room: null, antennas: [] };
    fit = await context.runner.run('fitRoom', plan, onProgress);
  } catch (error) {
    // The refit stays unfinished, and is redone at the next start.
    context.closing.throwIfAborted();
    return {
      room: { outcome: 'failed', reason: messageOf(error), roomId: null, spots: 0, stays: 0, warnings: [] },
      antennas: [],
    };
  }
  if (trigger === 'schedule') fit = await heedRollback(context, fit);
  if (!lock.isHeld()) throw new Error('The connection to the database broke during the refit.');
  const { id, calibrationIds } = await context.store.calibrations.rooms.add(fit, context.now());
  const { reason, report } = fit;
  const outcome = fit.promoted ? 'promoted' : 'not-promoted';
  return {
    room: { outcome, reason, roomId: id, spots: report.spots, stays: report.stays, warnings: report.warnings },
    antennas: fit.calibrations.map(({ reader, antenna }, i) => ({
      reader,
      antenna,
      outcome,
      reason,
      calibrationId: calibrationIds[i],
      scans: report.antennas.find((one) => antennaKey(one) === antennaKey({ reader, antenna }))?.scans ?? 0,
      maeM: null,
      warnings: [],
    })),
  };
}
