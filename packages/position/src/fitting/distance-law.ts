/** The room's model as one antenna sees it: slope and level against distance alone, by which its scans are ranged. */
import type { Antenna, Place } from '@tagrange/contract';
import { cornersOf } from '../floor/bounds';
import { TAG_SPREADS } from '../room/evidence';
import type { Law } from '../room/law';
import type { RoomModel } from '../room/model';
import { Room } from '../room/room';
import { mean } from './averages';
import type { Stay } from './survey';

const DISTANCES = 12;
const NEAREST_M = 0.3;
const DIRECTIONS = 72;
/** A kind whose tags differ more than this is ranged as if it had never been seen. */
const MOSTLY_ALIKE = 0.8;

export interface DistanceLaw {
  sign: 1 | -1;
  points: { distanceM: number; slopeM: number; levelDb: number }[];
  slopeScatterM: number;
  slopeScatterPerM: number;
  levelScatterDb: number;
  tagSlopeM: number;
  tagLevelDb: number;
  /** One tag of each kind that was learned. */
  tags: { epc: string; slopeM: number; levelDb: number; slopeVariance: number; levelVariance: number }[];
}

/** The places in the room that are so far along the floor from the antenna, or else the one straight ahead. */
function arcOf({ positionM: [x, y], model }: Law, radiusM: number, [low, high]: RoomModel['boundsM']): Place[] {
  const circle = Array.from({ length: DIRECTIONS }, (_, i): Place => {
    const angleRad = model.directionRad + (2 * Math.PI * i) / DIRECTIONS;
    return [x + radiusM * Math.cos(angleRad), y + radiusM * Math.sin(angleRad)];
  });
  const inside = circle.filter((place) => place.every((along, axis) => along >= low[axis] && along <= high[axis]));
  return inside.length > 0 ? inside : [circle[0]];
}

/** Null for an antenna that gave no phase, since level alone makes no distance. */
export function distanceLaw(model: RoomModel, antenna: Antenna, stays: readonly Stay[]): DistanceLaw | null {
  const room = new Room(model);
  const law = room.antenna(antenna);
  if (!law?.sign) return null;
  const [x, y] = law.positionM;
  const farthestM = Math.max(2, ...cornersOf(model.boundsM).map((corner) => Math.hypot(corner[0] - x, corner[1] - y)));
  const points = Array.from({ length: DISTANCES }, (_, i) => {
    const radiusM = NEAREST_M + (farthestM - NEAREST_M) * (i / (DISTANCES - 1)) ** 1.5;
    const arc = arcOf(law, radiusM, model.boundsM).map((place) => law.expect(...place));
    const levelDb = mean(arc.map((one) => one.levelDb));
    // One antenna cannot tell how far off its axis a tag is, so that becomes scatter.
    const offAxisVariance = mean(arc.map((one) => (one.levelDb - levelDb) ** 2));
    return { point: { distanceM: arc[0].distanceM, slopeM: arc[0].slopeM, levelDb }, offAxisVariance };
  });
  const { physics, kinds, commonSdM } = model;
  const offAxisDb = Math.sqrt(mean(points.map(({ offAxisVariance }) => offAxisVariance)));
  const [, unlike] = TAG_SPREADS;
  return {
    sign: law.sign,
    points: points.map(({ point }) => point),
    // The law's scatter is linear in distance. These two, added as squares, match it at 3 m.
    slopeScatterM: Math.hypot(0.5 * physics.slopeScatterM, law.model.slopeSdM, commonSdM),
    slopeScatterPerM: 0.29 * physics.slopeScatterM,
    levelScatterDb: Math.hypot(physics.levelScatterDb, law.model.levelSdDb, offAxisDb),
    tagSlopeM: unlike.slopeM,
    tagLevelDb: unlike.levelDb,
    tags: kinds.flatMap(({ kind, slopeM, levelDb, slopeSdM, levelSdDb, alikeShare }) => {
      const epc = stays.find((stay) => stay.kind === kind)?.epc;
      const [slopeVariance, levelVariance] = [slopeSdM ** 2, levelSdDb ** 2];
      return epc && alikeShare > MOSTLY_ALIKE ? { epc, slopeM, levelDb, slopeVariance, levelVariance } : [];
    }),
  };
}
