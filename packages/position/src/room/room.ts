import type { Antenna } from '@tagrange/contract';
import type { Bounds } from '../floor/bounds';
import { TAG_SPREADS } from './evidence';
import { Law } from './law';
import { type AntennaModel, antennaKey, type KindModel, type PlacedAntenna, type RoomModel } from './model';

/** The config outranks the fit, so that a corrected position or direction counts before the next refit. */
function asPlaced(fitted: AntennaModel, { positionM, directionDeg }: PlacedAntenna): AntennaModel {
  const isSamePlace = positionM[0] === fitted.positionM[0] && positionM[1] === fitted.positionM[1];
  return {
    ...fitted,
    positionM,
    ...(!isSamePlace && { shiftXM: 0, shiftYM: 0 }),
    ...(directionDeg !== undefined && { directionRad: (directionDeg * Math.PI) / 180 }),
  };
}

/** A fitted model, ready for use: `new Room(model).antenna({ reader, antenna })?.expect(xM, yM)`. */
export class Room {
  readonly boundsM: Bounds;
  /** The standard deviation of the level of a tag that the fit never saw, common to all antennas. */
  readonly tagLevelDb: number;
  private readonly laws = new Map<string, Law>();

  /** `placed` is today's config. An antenna that it does not place is left out. */
  constructor(
    readonly model: RoomModel,
    placed: readonly PlacedAntenna[] = model.antennas,
  ) {
    this.boundsM = model.boundsM;
    const [{ alikeShare }] = model.kinds;
    const [alike, unlike] = TAG_SPREADS;
    this.tagLevelDb = Math.sqrt(alikeShare * alike.levelDb ** 2 + (1 - alikeShare) * unlike.levelDb ** 2);
    const places = new Map(placed.map((antenna) => [antennaKey(antenna), antenna]));
    for (const fitted of model.antennas) {
      const now = places.get(antennaKey(fitted));
      if (now) this.laws.set(antennaKey(fitted), new Law(asPlaced(fitted, now), model.physics));
    }
  }

  antenna(antenna: Antenna): Law | undefined {
    return this.laws.get(antennaKey(antenna));
  }

  kind(kind: string): KindModel {
    return this.model.kinds.find((known) => known.kind === kind) ?? this.model.kinds[0];
  }
}
