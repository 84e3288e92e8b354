import { type Antenna, NotFoundError, type StoredCalibration, UserError } from '@tagrange/contract';
import { type Calibration, isUsable } from '@tagrange/ranging';
import type { Context } from '../context';
import { rollbackTarget } from './refit-lineage';
import { roomsOf } from './refit-room/rooms';

/** A calibration that follows from a room's model brings that model with it, so that distances and positions agree. */
export async function useCalibration(context: Context, id: number): Promise<StoredCalibration> {
  const { store, now } = context;
  const [calibration] = await store.calibrations.list({ id });
  if (!calibration) throw new NotFoundError(`There is no calibration ${id}. "tagrange calibrations" lists them.`);
  if (!isUsable((await store.calibrations.load(id)) as Calibration)) {
    throw new UserError(`Calibration ${id} was fitted by another release. Run "tagrange refit" instead.`);
  }
  const room = (await store.calibrations.rooms.lineage()).find(({ calibrationIds }) => calibrationIds.includes(id));
  if (room) await roomsOf(context).use(room.id);
  await store.calibrations.use(calibration, now());
  return { ...calibration, inForce: true };
}

export async function rollBack(context: Context, { reader, antenna }: Antenna): Promise<StoredCalibration> {
  const { calibrations } = context.store;
  const inForceId = await calibrations.idInForce({ reader, antenna });
  const target = rollbackTarget(await calibrations.lineage({ reader, antenna }), inForceId);
  if (!target) throw new UserError(`Antenna ${antenna} of reader ${reader} has no earlier calibration to go back to.`);
  return useCalibration(context, target.id);
}
