import { type Antenna, NotFoundError, type StoredCalibration, UserError } from '@tagrange/contract';
import { type Calibration, isUsable } from '@tagrange/ranging';
import type { Context } from '../context';

export async function useCalibration({ store, now }: Context, id: number): Promise<StoredCalibration> {
  const [calibration] = await store.calibrations.list({ id });
  if (!calibration) throw new NotFoundError(`There is no calibration ${id}. "tagrange calibrations" lists them.`);
  if (!isUsable((await store.calibrations.load(id)) as Calibration)) {
    throw new UserError(`Calibration ${id} was fitted by another release. Run "tagrange refit" instead.`);
  }
  await store.calibrations.use(calibration, now());
  return { ...calibration, inForce: true };
}

/** Passes over nightly repeats of the same points, since going back to one of those would change nothing. */
export async function rollBack(context: Context, { reader, antenna }: Antenna): Promise<StoredCalibration> {
  const { calibrations } = context.store;
  const inForceId = await calibrations.idInForce({ reader, antenna });
  const lineage = await calibrations.lineage({ reader, antenna });
  const inForce = lineage.find(({ id }) => id === inForceId);
  const earlier = lineage.filter(({ id, promoted }) => promoted && inForce && id < inForce.id);
  const target = earlier.find(({ inputs }) => inputs !== inForce?.inputs) ?? earlier.at(0);
  if (!target) throw new UserError(`Antenna ${antenna} of reader ${reader} has no earlier calibration to go back to.`);
  return useCalibration(context, target.id);
}
