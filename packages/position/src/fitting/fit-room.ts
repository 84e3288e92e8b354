import { type RoomReport, UserError } from '@tagrange/contract';
import { around, type Bounds, union } from '../floor/bounds';
import { antennaKey, ROOM_FORMAT, type RoomModel } from '../room/model';
import { converge, type Fitted } from './converge';
import { startDraft } from './draft';
import { withJump, withMove, withoutWrongSpot } from './faults';
import { withoutRepeats } from './repeats';
import { reportOf } from './report';
import { commonSdM, spreadOf, WORTH_OF_BUNCH } from './spread';
import { isMeasured, type Stay, type Survey } from './survey';
import { finishedAntennas, finishedKinds } from './uncertainty';
import { hearWitnesses } from './witnesses';

/** Of each sort. More faults than this at once cannot be told from a model that does not fit. */
const MAX_FAULTS = 2;

/** A jump has more freedom than a move, and must be this much likelier, in log posterior. */
const JUMP_MARGIN = 2;

export interface RoomFit {
  model: RoomModel;
  report: RoomReport;
}

/** Without the config's bounds, the box about the antennas and the spots stands for the room. */
function boundsOf({ antennas, boundsM }: Survey, stays: readonly Stay[]): Bounds {
  if (boundsM) return boundsM;
  const places = [
    ...antennas.map(({ positionM }) => positionM),
    ...stays.flatMap(({ placeM }) => (placeM ? [placeM] : [])),
  ];
  return union(places.map((place) => around(place, 0.5)));
}

function placedStays({ antennas, stays }: Survey): Stay[] {
  const placed = new Set(antennas.map(antennaKey));
  return stays.map((stay) => ({
    ...stay,
    links: stay.links.filter(
      (link) => placed.has(antennaKey(link)) && (link.signal.slope || link.signal.levelDb !== null),
    ),
  }));
}

/**
 * Fits one model to all of a site's placed antennas. Throws UserError if there is nothing to fit it to.
 *
 *     const { model, report } = fitRoom({ antennas, boundsM, stays }, { selfCalibrate: true });
 */
export function fitRoom(survey: Survey, { selfCalibrate = false } = {}): RoomFit {
  const { stays: mended, changes, alarms } = hearWitnesses(placedStays(survey));
  // An unmeasured tag that one antenna hears alone could be anywhere, and so teaches nothing.
  const stays = withoutRepeats(mended).filter((stay) =>
    isMeasured(stay) ? stay.links.length >= 1 : selfCalibrate && stay.links.length >= 2,
  );
  if (stays.length === 0) {
    throw new UserError(
      selfCalibrate
        ? 'No still tag has been heard by two placed antennas. Put tags about the room, or record a spot.'
        : 'No spot was heard by an antenna that has a positionM. Give the antennas their positions in the config.',
    );
  }
  const heard = new Set(stays.flatMap(({ links }) => links.map(antennaKey)));
  const placed = survey.antennas.filter((antenna) => heard.has(antennaKey(antenna)));
  const boundsM = boundsOf(survey, stays);
  const draft = startDraft(placed, boundsM, stays);
  const moved = new Set(changes.filter(({ shared }) => !shared).map(antennaKey));
  for (const antenna of draft.antennas) antenna.isLoose = moved.has(antennaKey(antenna.model));
  let fitted = converge(draft);

  function mend<Fault>(find: (fitted: Fitted) => { fitted: Fitted; fault: Fault } | null): Fault[] {
    const faults: Fault[] = [];
    while (faults.length < MAX_FAULTS) {
      const found = find(fitted);
      if (!found) break;
      fitted = found.fitted;
      faults.push(found.fault);
    }
    return faults;
  }

  // Tags that were recorded row by row make a misplaced antenna look like a jump in time, so the two compete.
  const jumps = mend((before) => {
    const jumped = withJump(before);
    const rival = jumped && withMove(before);
    return rival && rival.fitted.logPosterior > jumped.fitted.logPosterior - JUMP_MARGIN ? null : jumped;
  });
  const spread = spreadOf(fitted);
  const unmeasured = fitted.draft.stays.filter(({ stay }) => !isMeasured(stay));
  if (spread.verdict === 'bunched') {
    for (const stay of unmeasured) stay.weight = Math.min(1, WORTH_OF_BUNCH / unmeasured.length);
    fitted = converge(fitted.draft);
  }
  mend(withMove);
  const wrongSpots = mend(withoutWrongSpot);

  const antennas = finishedAntennas(fitted);
  const { physics } = fitted.draft;
  const kinds = finishedKinds(fitted);
  return {
    model: { format: ROOM_FORMAT, boundsM, physics, antennas, kinds, commonSdM: commonSdM(fitted, spread) },
    report: reportOf(
      { fitted, antennas, spread: selfCalibrate ? spread : null, wrongSpots, jumps, changes, alarms },
      survey,
    ),
  };
}
