/** Scores a room's model on spots that it was not given. */
import { type Place, type PositionScore, type Progress, UserError } from '@tagrange/contract';
import type { Bounds } from '../floor/bounds';
import { rounded, separationM } from '../floor/places';
import { solve } from '../locating/solve';
import { Room } from '../room/room';
import { mean, median } from './averages';
import { fitRoom } from './fit-room';
import type { Stay, Survey } from './survey';

/** Spots are left out one at a time, unless that would mean fitting more stays than this, all told. */
const MAX_FITTED_STAYS = 5000;
const MIN_FOLDS = 8;

export interface Trial {
  errorM: number;
  radius95M: number;
}

/** How far a stay's position is from its true place. Null if it gets no position. */
export function trialOf(room: Room, stay: Stay, truthM: Place, boundsM?: Bounds): Trial | null {
  const sources = stay.links.flatMap((link) => {
    const law = room.antenna(link);
    return law ? { ...link, law, distanceM: null } : [];
  });
  if (sources.length === 0) return null;
  const { positionM, radius95M } = solve(stay.epc, sources, { boundsM, zones: [], room, kindOf: () => stay.kind });
  return positionM ? { errorM: separationM(positionM, truthM), radius95M: Number(radius95M) } : null;
}

export function scoreTrials(all: readonly (Trial | null)[]): PositionScore {
  const trials = all.filter((trial) => trial !== null);
  const over = (average: typeof mean, of: (trial: Trial) => number): number | null =>
    trials.length > 0 ? rounded(average(trials.map(of))) : null;
  return {
    spots: trials.length,
    unplaced: all.length - trials.length,
    medianM: over(median, ({ errorM }) => errorM),
    meanM: over(mean, ({ errorM }) => errorM),
    coverage95: over(mean, ({ errorM, radius95M }) => Number(errorM <= radius95M)),
    medianRadiusM: over(median, ({ radius95M }) => radius95M),
  };
}

/** A spot that is left out loses its place, and so is one more unmeasured stay to a room that calibrates itself. */
export function evaluateRoom(survey: Survey, selfCalibrate: boolean, onProgress?: Progress): PositionScore {
  const spots = survey.stays.filter(({ placeM }) => placeM);
  // The same place under another EPC would give the answer away.
  const places = [...new Set(spots.map(({ placeM }) => String(placeM)))];
  if (places.length < (selfCalibrate ? 1 : 2)) {
    throw new UserError(
      'There are too few spots to leave one out. Record some with "tagrange calibrate EPC --at X,Y".',
    );
  }
  const folds = Math.min(places.length, Math.max(MIN_FOLDS, Math.floor(MAX_FITTED_STAYS / survey.stays.length)));
  const trials = Array.from({ length: folds }, (_, fold) => {
    onProgress?.(fold, folds);
    const held = spots.filter(({ placeM }) => places.indexOf(String(placeM)) % folds === fold);
    const stays = survey.stays.map((stay) =>
      held.includes(stay)
        ? { ...stay, placeM: undefined, links: stay.links.map(({ distanceM: _, ...link }) => link) }
        : stay,
    );
    const room = new Room(fitRoom({ ...survey, stays }, { selfCalibrate }).model);
    return held.map((spot) => trialOf(room, spot, spot.placeM as Place, survey.boundsM));
  });
  onProgress?.(folds, folds);
  return scoreTrials(trials.flat());
}
