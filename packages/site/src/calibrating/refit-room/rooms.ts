import { NotFoundError, type PositionScore, type Progress, type StoredRoom, UserError } from '@tagrange/contract';
import { antennaKey } from '@tagrange/position';
import type { Context } from '../../context';
import { rollbackTarget } from '../refit-lineage';
import { modelOf } from './in-force';
import { antennasWithOwnCalibration, planRoom } from './plan-room';

/** The fits of the site's one model. */
export interface Rooms {
  /** Newest first. */
  list(query?: { limit?: number }): Promise<StoredRoom[]>;
  /** Puts any kept one in force, with its antennas' calibrations. Throws NotFoundError. */
  use(id: number): Promise<StoredRoom>;
  /** Goes back to the one that was in force before this one. Throws UserError if there is none. */
  rollBack(): Promise<StoredRoom>;
  /** Leaves out each spot in turn. Needs no earlier refit, and changes nothing. Throws UserError without spots. */
  evaluate(onProgress?: Progress): Promise<PositionScore>;
}

export function roomsOf(context: Context): Rooms {
  const { store, now } = context;
  const { rooms } = store.calibrations;

  async function use(id: number): Promise<StoredRoom> {
    const entry = (await rooms.lineage()).find((room) => room.id === id);
    if (!entry) throw new NotFoundError(`There is no room model ${id}. "tagrange calibrations --room" lists them.`);
    if (!(await modelOf(store, id))) {
      throw new UserError(`Room model ${id} was fitted by another release. Run "tagrange refit" instead.`);
    }
    // An antenna that has been given points since keeps their calibration.
    const own = await antennasWithOwnCalibration(context);
    const calibrationIds: number[] = [];
    for (const calibrationId of entry.calibrationIds) {
      const [calibration] = await store.calibrations.list({ id: calibrationId });
      if (!own.has(antennaKey(calibration))) calibrationIds.push(calibrationId);
    }
    await rooms.use(id, calibrationIds, now());
    return (await rooms.list({ id }))[0];
  }

  return {
    use,
    list: (query = {}) => rooms.list(query),

    async rollBack(): Promise<StoredRoom> {
      const lineage = await rooms.lineage();
      const target = rollbackTarget(lineage, lineage.find(({ inForce }) => inForce)?.id);
      if (!target) throw new UserError('The room has no earlier model to go back to.');
      return use(target.id);
    },

    async evaluate(onProgress): Promise<PositionScore> {
      const plan = await planRoom(context);
      if (!plan)
        throw new UserError('There is no spot to leave out. Record some with "tagrange calibrate EPC --at X,Y".');
      return context.runner.run('evaluateRoom', plan, onProgress);
    },
  };
}
