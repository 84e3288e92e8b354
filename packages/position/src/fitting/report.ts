/** Puts what a fit found into words and figures for people. */
import type { Antenna, Place, RoomReport } from '@tagrange/contract';
import { centred } from '@tagrange/model/numerics';
import { rounded } from '../floor/places';
import { type AntennaModel, antennaKey } from '../room/model';
import type { Fitted } from './converge';
import { type Jump, MIN_MOVE_M, type WrongSpot } from './faults';
import type { Spread } from './spread';
import { isMeasured, type Survey } from './survey';
import type { Witnessed } from './witnesses';

/** An offset that is known this well no longer limits a position. */
const PINNED_SD_M = 0.45;

/** A smaller shift of slope is no new cable. */
const NOTABLE_M = 0.3;

export interface Findings extends Omit<Witnessed, 'stays'> {
  fitted: Fitted;
  /** In the order of the draft's antennas. */
  antennas: AntennaModel[];
  /** Null if no stay that nobody measured was wanted. */
  spread: Spread | null;
  wrongSpots: WrongSpot[];
  jumps: Jump[];
}

function named({ reader, antenna }: Antenna): string {
  return `${reader} antenna ${antenna}`;
}

function written([x, y]: Place): string {
  return `(${Number(x.toFixed(1))}, ${Number(y.toFixed(1))})`;
}

function antennaReport(
  { fitted: { draft }, antennas, jumps, changes }: Findings,
  index: number,
): RoomReport['antennas'][number] {
  const { reader, antenna, positionM, directionDeg, sign, ...model } = antennas[index];
  const links = draft.stays.flatMap(({ links }) => links.filter((link) => link.antenna === index));
  const jump = jumps.findLast((one) => one.antenna === index);
  const { isLoose } = draft.antennas[index];
  const witnessedM = changes.findLast((one) => antennaKey(one) === antennaKey(antennas[index]))?.shared?.slopeM ?? 0;
  const jumpM = jump && !isLoose ? model.slopeOffsetM - draft.antennas[jump.past].model.slopeOffsetM : 0;
  const cableChangeM = witnessedM + jumpM;
  return {
    reader,
    antenna,
    scans: links.length,
    directionDeg: directionDeg ?? Math.round((centred(model.directionRad) * 180) / Math.PI) + 0,
    directionLearned: directionDeg === undefined,
    slopeOffsetM: sign === null ? null : rounded(model.slopeOffsetM),
    levelAt1mDb: links.some(({ signal }) => signal.levelDb !== null) ? rounded(model.levelAt1mDb) : null,
    seemsAtM: isLoose ? [rounded(positionM[0] + model.shiftXM), rounded(positionM[1] + model.shiftYM)] : null,
    cableChangeM: Math.abs(cableChangeM) > NOTABLE_M ? rounded(cableChangeM) : null,
  };
}

function seemsShifted(antenna: Antenna, byM: number): string {
  return `seems ${Math.abs(byM).toFixed(1)} m ${byM > 0 ? 'farther from' : 'nearer to'} ${named(antenna)} than before`;
}

export function cableWarning(antenna: AntennaModel, byM: number, isWitnessed: boolean = false): string {
  const cure = isWitnessed
    ? 'This is corrected.'
    : antenna.slopeSdM < PINNED_SD_M
      ? 'This is corrected. If no cable was changed, check that the antenna has not been moved.'
      : 'The other antennas cannot yet say exactly how much, so regions are wider. Record a spot to settle it.';
  return `Every tag now ${seemsShifted(antenna, byM)}, as when a cable is changed. ${cure}`;
}

function antennaWarnings(
  antenna: AntennaModel,
  { seemsAtM, cableChangeM }: RoomReport['antennas'][number],
  { changes }: Findings,
): string[] {
  const change = changes.findLast((one) => antennaKey(one) === antennaKey(antenna));
  const warnings = cableChangeM === null ? [] : [cableWarning(antenna, cableChangeM, change !== undefined)];
  if (change?.shared && cableChangeM === null) {
    const { levelDb } = change.shared;
    warnings.push(
      `Every tag is now ${Math.abs(levelDb).toFixed(0)} dB ${levelDb > 0 ? 'stronger' : 'weaker'} at ${named(antenna)} than before, as when its power is changed. This is corrected.`,
    );
  }
  if (seemsAtM === null) return warnings;
  const acts = `it acts as if it were near ${written(seemsAtM)}, and positions assume so`;
  if (!change || change.shared) {
    return [
      ...warnings,
      `It seems that ${named(antenna)} was moved, or misplaced in the config: ${acts}. Measure it, and correct its positionM.`,
    ];
  }
  const isFar = Math.hypot(antenna.shiftXM, antenna.shiftYM) > MIN_MOVE_M;
  const what = isFar ? `moved: ${acts}` : 'moved or turned, or that something was put in front of it';
  return [
    `It seems that ${named(antenna)} was ${what}. Tags that stayed put look different to it, so its earlier scans are left out. Check its positionM, and record any spots again.`,
  ];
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
    ...antennas.flatMap((entry, index) => antennaWarnings(findings.antennas[index], entry, findings)),
    ...findings.alarms.map(
      (alarm) =>
        `Tag ${alarm.epc} has stayed put, but ${seemsShifted(alarm, alarm.slopeM)}. If the antenna was moved or its cable changed, record the spots again. Three reference tags would let the refit tell which.`,
    ),
    ...survey.antennas
      .filter((antenna) => !heard.has(antennaKey(antenna)))
      .map(
        (antenna) => `No tag that the refit could use was heard by ${named(antenna)}. Record a spot in front of it.`,
      ),
  ];
  return { spots, stays, spread: spread?.verdict ?? null, antennas, warnings };
}
