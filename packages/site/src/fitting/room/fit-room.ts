/** The room's two jobs. Like all jobs, they only read the store. */
import { createHash } from 'node:crypto';
import type { PositionScore, Progress } from '@tagrange/contract';
import { antennaKey, distanceLaw, evaluateRoom, fitRoom, isMeasured, judgeRoom, type Stay } from '@tagrange/position';
import { calibrationFromLaw } from '@tagrange/ranging';
import type { Store } from '@tagrange/store';
import { modelOf } from '../../calibrating/refit-room/in-force';
import type { RoomPlan } from './plan';
import { surveyRoom } from './survey';

type NewRoom = Parameters<Store['calibrations']['rooms']['add']>[0];

function digest(facts: unknown): string {
  return createHash('sha256').update(JSON.stringify(facts)).digest('base64url');
}

/** The part of a room's `inputs` that names what people gave it. The rest names the tags that happened to be there. */
export function givenByPeople(inputs: string): string {
  return inputs.split('.')[0];
}

function inputsOf({ antennas, boundsM, referenceTags, selfCalibrate }: RoomPlan, stays: readonly Stay[]): string {
  const isGiven = (stay: Stay): boolean => isMeasured(stay) && !referenceTags.some(({ epc }) => epc === stay.epc);
  const given = stays
    .filter(isGiven)
    .map(({ epc, placeM, timeMs, links }) => [epc, placeM, timeMs, links.map(({ distanceM }) => distanceM)]);
  const found = stays.filter((stay) => !isMeasured(stay)).map(({ epc, timeMs }) => [epc, timeMs]);
  return `${digest([antennas, boundsM, referenceTags, selfCalibrate, given])}.${digest(found)}`;
}

export async function fitRoomJob(store: Store, plan: RoomPlan, onProgress?: Progress): Promise<NewRoom> {
  const survey = await surveyRoom(store, plan, (done, total) => onProgress?.(0.7 * done, total));
  const fit = fitRoom(survey, plan);
  const inForce = await modelOf(store, await store.calibrations.rooms.idInForce());
  const { reason, report } = judgeRoom(fit, inForce, survey);
  const own = new Set(plan.receivers.filter(({ hasOwnCalibration }) => hasOwnCalibration).map(antennaKey));
  const calibrations = fit.model.antennas.flatMap(({ reader, antenna }) => {
    const law = own.has(antennaKey({ reader, antenna }))
      ? null
      : distanceLaw(fit.model, { reader, antenna }, survey.stays);
    const reception = survey.receptions.get(antennaKey({ reader, antenna })) ?? undefined;
    return law ? { reader, antenna, calibration: calibrationFromLaw({ ...law, reception, warnings: [] }) } : [];
  });
  return {
    promoted: reason === null,
    reason,
    inputs: inputsOf(plan, survey.stays),
    report: { ...report, warnings: [...plan.warnings, ...report.warnings] },
    model: fit.model,
    calibrations,
  };
}

export async function evaluateRoomJob(store: Store, plan: RoomPlan, onProgress?: Progress): Promise<PositionScore> {
  return evaluateRoom(await surveyRoom(store, plan), plan.selfCalibrate, onProgress);
}
