/** Decides whether a new fit of the room replaces the one in force, and says what has changed between them. */
import type { Place, RoomReport } from '@tagrange/contract';
import { rounded } from '../floor/places';
import { type AntennaModel, antennaKey, type RoomModel } from '../room/model';
import { Room } from '../room/room';
import { median } from './averages';
import { scoreTrials, trialOf } from './evaluate';
import { MIN_CABLE_CHANGE_M } from './faults';
import type { RoomFit } from './fit-room';
import { cableWarning } from './report';
import type { Survey } from './survey';

/** A new fit is worse if its error is this many times the old one's, and this much more. */
const WORSE = { times: 1.5, byM: 0.2 };
const TYPICAL_DISTANCE_M = 3;

function isWorse(newM: number | null, oldM: number | null): boolean {
  return newM !== null && oldM !== null && newM > WORSE.times * oldM + WORSE.byM;
}

function twinOf(antenna: AntennaModel, { antennas }: RoomModel): AntennaModel | undefined {
  return antennas.find(
    (old) => antennaKey(old) === antennaKey(antenna) && String(old.positionM) === String(antenna.positionM),
  );
}

/** Catches a change from before the oldest stay that the fit saw. One that all antennas share is the tags', not a cable's. */
function withCableChanges({ model, report }: RoomFit, inForce: RoomModel): RoomReport {
  const gainM = TYPICAL_DISTANCE_M * (model.physics.slopeGain - inForce.physics.slopeGain);
  const changes = model.antennas.flatMap((antenna, index) => {
    const old = twinOf(antenna, inForce);
    if (!old || antenna.sign === null || old.sign === null) return [];
    return {
      index,
      byM: antenna.slopeOffsetM - old.slopeOffsetM + gainM,
      sdM: Math.hypot(antenna.slopeSdM, old.slopeSdM),
    };
  });
  if (changes.length < 3) return report;
  const commonM = median(changes.map(({ byM }) => byM));
  const noted = structuredClone(report);
  for (const { index, byM, sdM } of changes) {
    const entry = noted.antennas[index];
    const isNew = entry.cableChangeM === null && entry.seemsAtM === null;
    if (!isNew || Math.abs(byM - commonM) < Math.max(MIN_CABLE_CHANGE_M, 3 * sdM)) continue;
    entry.cableChangeM = rounded(byM - commonM);
    noted.warnings.push(cableWarning(model.antennas[index], entry.cableChangeM));
  }
  return noted;
}

function whyNot({ model, report }: RoomFit, inForce: RoomModel, { stays, boundsM }: Survey): string | null {
  // The old model knows nothing of an antenna that is new or was placed anew, or of new bounds.
  if (
    model.antennas.some((antenna) => !twinOf(antenna, inForce)) ||
    (boundsM && String(boundsM) !== String(inForce.boundsM))
  )
    return null;
  if (report.spread !== null && report.spread !== 'enough' && isWorse(model.commonSdM, inForce.commonSdM)) {
    return 'The tags that are here now say much less about the room than those behind the model in force.';
  }
  // An antenna that has changed no longer hears a spot as it did then, so only the old model would fit that.
  const changed = new Set(
    report.antennas.filter(({ cableChangeM, seemsAtM }) => cableChangeM !== null || seemsAtM !== null).map(antennaKey),
  );
  const spots = stays
    .filter(({ placeM }) => placeM)
    .map((spot) => ({ ...spot, links: spot.links.filter((link) => !changed.has(antennaKey(link))) }));
  const [newM, oldM] = [model, inForce].map((one) => {
    const room = new Room(one);
    return scoreTrials(spots.map((spot) => trialOf(room, spot, spot.placeM as Place, boundsM))).medianM;
  });
  if (!isWorse(newM, oldM)) return null;
  return `It misses the spots by ${newM?.toFixed(1)} m, and the model in force by ${oldM?.toFixed(1)} m. Check the newest spots.`;
}

/** A null `reason` means that the fit should be put in force. */
export function judgeRoom(
  fit: RoomFit,
  inForce: RoomModel | null,
  survey: Survey,
): { reason: string | null; report: RoomReport } {
  if (!inForce) return { reason: null, report: fit.report };
  return { reason: whyNot(fit, inForce, survey), report: withCableChanges(fit, inForce) };
}
