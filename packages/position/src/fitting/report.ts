/** Puts what a fit found into words and figures for people. */
import type { Antenna, Place, RoomReport } from '@tagrange/contract';
import { centred } from '@tagrange/model/numerics';
import { rounded } from '../floor/places';
import { type AntennaModel, antennaKey } from '../room/model';
import type { Fitted } from './converge';
import type { Jump, WrongSpot } from './faults';
import type { Spread } from './spread';
import { isMeasured, type Survey } from './survey';

/** An offset that is known this well no longer limits a position. */
const PINNED_SD_M = 0.45;

export interface Findings {
  fitted: Fitted;
  /** In the order of the draft's antennas. */
  antennas: AntennaModel[];
  /** Null if no stay that nobody measured was wanted. */
  spread: Spread | null;
  wrongSpots: WrongSpot[];
  jumps: Jump[];
}

export function named({ reader, antenna }: Antenna): string {
  return `${reader} antenna ${antenna}`;
}

function written([x, y]: Place): string {
  return `(${Number(x.toFixed(1))}, ${Number(y.toFixed(1))})`;
}

function antennaReport(
  { fitted: { draft }, antennas, jumps }: Findings,
  index: number,
): RoomReport['antennas'][number] {
  const { reader, antenna, positionM, directionDeg, sign, ...model } = antennas[index];
  const links = draft.stays.flatMap(({ links }) => links.filter((link) => link.antenna === index));
  const jump = jumps.findLast((one) => one.antenna === index);
  const { isLoose } = draft.antennas[index];
  return {
    reader,
    antenna,
    scans: links.length,
    directionDeg: directionDeg ?? Math.round((centred(model.directionRad) * 180) / Math.PI) + 0,
    directionLearned: directionDeg === undefined,
    slopeOffsetM: sign === null ? null : rounded(model.slopeOffsetM),
    levelAt1mDb: links.some(({ signal }) => signal.levelDb !== null) ? rounded(model.levelAt1mDb) : null,
    seemsAtM: isLoose ? [rounded(positionM[0] + model.shiftXM), rounded(positionM[1] + model.shiftYM)] : null,
    cableChangeM: jump && !isLoose ? rounded(model.slopeOffsetM - draft.antennas[jump.past].model.slopeOffsetM) : null,
  };
}

export function cableWarning(antenna: AntennaModel, byM: number): string {
  const cure =
    antenna.slopeSdM < PINNED_SD_M
      ? 'This is corrected. If no cable was changed, check that the antenna has not been moved.'
      : 'The other antennas cannot yet say exactly how much, so regions are wider. Record a spot to settle it.';
  const change = `${Math.abs(byM).toFixed(1)} m ${byM > 0 ? 'farther from' : 'nearer to'}`;
  return `Every tag now seems ${change} ${named(antenna)} than before, as when a cable is changed. ${cure}`;
}

function spreadWarnings({ verdict }: Spread, stays: number): string[] {
  if (verdict === 'enough') return [];
  const problem =
    verdict === 'bunched'
      ? 'The tags are bunched in one part of the room, so they cannot show where that part is, and regions are wider.'
      : `Only ${stays} unmeasured ${stays === 1 ? 'tag is' : 'tags are'} heard by two antennas or more, which is too few to calibrate from, so regions are wider.`;
  const cure =
    'Spread 20 tags or more over all of room.boundsM, or record spots with "tagrange calibrate EPC --at X,Y".';
  return [`${problem} ${cure}`];
}

export function reportOf(findings: Findings, survey: Survey): RoomReport {
  const { fitted, spread, wrongSpots } = findings;
  const antennas = findings.antennas.map((_, index) => antennaReport(findings, index));
  const spots = fitted.draft.stays.filter(({ placeM }) => placeM).length;
  const stays = fitted.draft.stays.filter(({ stay }) => !isMeasured(stay)).length;
  const heard = new Set(antennas.map(antennaKey));
  const warnings = [
    // Three spots calibrate a room by themselves.
    ...(spread && spots < 3 ? spreadWarnings(spread, stays) : []),
    ...wrongSpots.map(
      ({ stay, seemsAtM }) =>
        `The spot of ${stay.epc} at ${written(stay.placeM as Place)} seems to be near ${written(seemsAtM)}, so it is left out. Correct or remove it.`,
    ),
    ...antennas.flatMap(({ seemsAtM, cableChangeM }, index) => {
      const antenna = findings.antennas[index];
      if (cableChangeM !== null) return cableWarning(antenna, cableChangeM);
      if (seemsAtM === null) return [];
      return `It seems that ${named(antenna)} was moved, or misplaced in the config: it acts as if it were near ${written(seemsAtM)}, and positions assume so. Measure it, and correct its positionM.`;
    }),
    ...survey.antennas
      .filter((antenna) => !heard.has(antennaKey(antenna)))
      .map(
        (antenna) => `No tag that the refit could use was heard by ${named(antenna)}. Record a spot in front of it.`,
      ),
  ];
  return { spots, stays, spread: spread?.verdict ?? null, antennas, warnings };
}
