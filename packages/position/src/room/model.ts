/** A room's model, as plain JSON. docs/room-model.md explains it. */
import type { Antenna } from '@tagrange/contract';
import type { Bounds } from '../floor/bounds';

/** Raise this when a stored model would no longer mean the same. */
export const ROOM_FORMAT = 1;

/** What the config says of an antenna. */
export interface PlacedAntenna extends Antenna {
  /** x, y and the height above the tags. */
  positionM: readonly [number, number, number?];
  directionDeg?: number;
}

/** What all antennas share. */
export interface Physics {
  /** Metres of slope for each metre of distance. Late echoes make it more than 1. */
  slopeGain: number;
  /** The fall of level for each unit of log distance. */
  pathLossDb: number;
  /** The fall of level for each squared radian off the axis. */
  offAxisDb: number;
  /** The scatter of slope that no scan foresees, at 3 m. */
  slopeScatterM: number;
  /** Multiplies a scan's own standard deviation of slope. */
  slopeTrust: number;
  levelScatterDb: number;
}

export interface AntennaModel extends PlacedAntenna {
  /** Null if it gave no phase. */
  sign: 1 | -1 | null;
  slopeOffsetM: number;
  levelAt1mDb: number;
  directionRad: number;
  /** Downwards. */
  tiltRad: number;
  /** From `positionM` to where the antenna seems to be. Zero unless the two clearly differ. */
  shiftXM: number;
  shiftYM: number;
  /** How uncertain the fit leaves the expected slope and level. */
  slopeSdM: number;
  levelSdDb: number;
}

/** How the tags of one kind differ from the room's typical tag, at every antenna alike. */
export interface KindModel {
  /** Null for all the tags whose kind was not learned. */
  kind: string | null;
  slopeM: number;
  levelDb: number;
  slopeSdM: number;
  levelSdDb: number;
  /** The share of its tags that are much like the rest. */
  alikeShare: number;
}

export interface RoomModel {
  format: number;
  boundsM: Bounds;
  physics: Physics;
  antennas: AntennaModel[];
  /** The first is for the tags whose kind was not learned. */
  kinds: KindModel[];
  /** How far all positions together may be off, along each axis, for want of spots or of well-spread tags. */
  commonSdM: number;
}

export function antennaKey({ reader, antenna }: Antenna): string {
  return `${antenna} ${reader}`;
}
