/** The numbers that Newton's method moves, in one order: the shared ones, each antenna's, then each kind's. */
import { TAG_SPREADS } from '../room/evidence';
import { type Law, logDistance, offAxis } from '../room/law';
import { mean } from './averages';
import { type Draft, TYPICAL } from './draft';

/** The prior's standard deviation for a number that is not to move. */
const FIXED = 1e-5;
/** Cables differ without limit, so this only keeps the steps finite. */
const ANY_SLOPE_M = 10;
/** Antennas differ in gain, power and cable loss. */
const ANTENNAS_DIFFER_DB = 5;
const LEAST_GAIN = 1;
const TILT_SD_RAD = 0.35;
const LOOSE_SD_M = 1.5;

const SHARED = 3;
export const OF_ANTENNA = { slope: 0, level: 1, direction: 2, tilt: 3, x: 4, y: 5 };
const PER_ANTENNA = Object.keys(OF_ANTENNA).length;

export interface Parameter {
  value: number;
  priorMean: number;
  priorSd: number;
  move(by: number): void;
}

function parameter<Key extends string>(
  owner: Record<Key, number>,
  key: Key,
  priorMean: number,
  priorSd: number,
): Parameter {
  const move = (by: number): void => {
    if (priorSd > 0) owner[key] += by;
  };
  return { value: owner[key], priorMean, priorSd: priorSd || FIXED, move };
}

export function parametersOf({ physics, antennas, kinds }: Draft): Parameter[] {
  const levels = antennas.map(({ model }) => model.levelAt1mDb).filter((levelDb) => levelDb !== 0);
  const commonDb = levels.length > 0 ? mean(levels) : 0;
  const [, unlike] = TAG_SPREADS;
  return [
    // Nothing is faster than light. A gain below 1 would let a bunch of tags pass for a roomful.
    parameter(physics, 'slopeGain', LEAST_GAIN, physics.slopeGain < LEAST_GAIN ? 0.01 : 0.12),
    parameter(physics, 'pathLossDb', TYPICAL.pathLossDb, 3),
    parameter(physics, 'offAxisDb', TYPICAL.offAxisDb, 4),
    ...antennas.flatMap(({ model, aim, isLoose }) => [
      parameter(model, 'slopeOffsetM', model.slopeOffsetM, ANY_SLOPE_M),
      parameter(model, 'levelAt1mDb', commonDb, ANTENNAS_DIFFER_DB),
      parameter(model, 'directionRad', aim.directionRad, aim.directionSdRad),
      parameter(model, 'tiltRad', aim.tiltRad, model.positionM[2] ? TILT_SD_RAD : 0),
      parameter(model, 'shiftXM', 0, isLoose ? LOOSE_SD_M : 0),
      parameter(model, 'shiftYM', 0, isLoose ? LOOSE_SD_M : 0),
    ]),
    // The tags of no learned kind are what "typical" means.
    ...kinds.flatMap((kind) => [
      parameter(kind, 'slopeM', 0, kind.kind === null ? 0 : unlike.slopeM),
      parameter(kind, 'levelDb', 0, kind.kind === null ? 0 : unlike.levelDb),
    ]),
  ];
}

export function firstOfAntenna(antenna: number): number {
  return SHARED + PER_ANTENNA * antenna;
}

export function firstOfKind({ antennas }: Draft, kind: number): number {
  return firstOfAntenna(antennas.length) + 2 * kind;
}

/** How one expected measurement changes with some of the parameters, and with the tag's place. */
export interface Derivatives {
  indexes: number[];
  values: number[];
  byX: number;
  byY: number;
}

/** Those of the slope, then those of the level. */
export function derivativesAt(law: Law, antenna: number, xM: number, yM: number): [Derivatives, Derivatives] {
  const { distanceM, cosine, fallDbPerM, positionM, axis, physics, model } = law.at(xM, yM);
  const [x, y, z] = [xM - positionM[0], yM - positionM[1], positionM[2]].map((along) => along / distanceM);
  const first = firstOfAntenna(antenna);
  const place = [first + OF_ANTENNA.x, first + OF_ANTENNA.y];
  const [slopeX, slopeY] = [physics.slopeGain * x, physics.slopeGain * y];

  const byCosine = 2 * physics.offAxisDb;
  // Right at the antenna the angle swings too fast for a derivative to mean anything.
  const swing = byCosine / Math.max(0.5, distanceM);
  const levelX = swing * (axis[0] - cosine * x) - fallDbPerM * x;
  const levelY = swing * (axis[1] - cosine * y) - fallDbPerM * y;
  const byDirection = byCosine * (y * axis[0] - x * axis[1]);
  const ahead = x * Math.cos(model.directionRad) + y * Math.sin(model.directionRad);
  const byTilt = byCosine * (z * Math.cos(model.tiltRad) - ahead * axis[2]);
  return [
    {
      indexes: [0, first + OF_ANTENNA.slope, ...place],
      values: [distanceM, 1, -slopeX, -slopeY],
      byX: slopeX,
      byY: slopeY,
    },
    {
      indexes: [1, 2, first + OF_ANTENNA.level, first + OF_ANTENNA.direction, first + OF_ANTENNA.tilt, ...place],
      values: [-logDistance(distanceM ** 2), -offAxis(cosine), 1, byDirection, byTilt, -levelX, -levelY],
      byX: levelX,
      byY: levelY,
    },
  ];
}
