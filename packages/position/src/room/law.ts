import type { AntennaModel, Physics } from './model';

/** Tags differ in height by about this much, which also keeps the law finite at the antenna. */
const NEAR_M = 0.25;

/** Tags are seldom read from farther away. */
export const READ_RANGE_M = 8;

export interface Expected {
  distanceM: number;
  slopeM: number;
  levelDb: number;
  /** The scatter of one place about the law, with the law's own uncertainty. */
  slopeSdM: number;
  levelSdDb: number;
}

/** What one antenna should measure of a typical tag at any place. */
export class Law {
  readonly positionM: readonly [number, number, number];
  readonly sign: 1 | -1 | null;
  /** The unit vector along its axis, with height counted downwards. */
  readonly axis: readonly [number, number, number];

  /** These describe the place last given to `at`, so that the inner loops allocate nothing. */
  distanceM = 0;
  cosine = 0;
  slopeM = 0;
  levelDb = 0;
  slopeScatterM = 0;

  constructor(
    readonly model: AntennaModel,
    readonly physics: Physics,
  ) {
    const { positionM, shiftXM, shiftYM, directionRad, tiltRad } = model;
    this.positionM = [positionM[0] + shiftXM, positionM[1] + shiftYM, positionM[2] ?? 0];
    this.sign = model.sign;
    const level = Math.cos(tiltRad);
    this.axis = [level * Math.cos(directionRad), level * Math.sin(directionRad), Math.sin(tiltRad)];
  }

  at(xM: number, yM: number): this {
    const { positionM, axis, model, physics } = this;
    const [dx, dy, dz] = [xM - positionM[0], yM - positionM[1], positionM[2]];
    const square = dx * dx + dy * dy + dz * dz + 1e-6;
    this.distanceM = Math.sqrt(square);
    this.cosine = (dx * axis[0] + dy * axis[1] + dz * axis[2]) / this.distanceM;
    this.slopeM = model.slopeOffsetM + physics.slopeGain * this.distanceM;
    this.levelDb =
      model.levelAt1mDb - physics.pathLossDb * logDistance(square) - physics.offAxisDb * offAxis(this.cosine);
    // The direct path fades with distance, and the echoes do not.
    this.slopeScatterM = (physics.slopeScatterM * (1 + this.distanceM)) / 4;
    return this;
  }

  expect(xM: number, yM: number): Expected {
    const { distanceM, slopeM, levelDb, slopeScatterM } = this.at(xM, yM);
    return {
      distanceM,
      slopeM,
      levelDb,
      slopeSdM: Math.hypot(slopeScatterM, this.model.slopeSdM),
      levelSdDb: Math.hypot(this.physics.levelScatterDb, this.model.levelSdDb),
    };
  }

  /** How fast the level falls with distance, in decibels a metre, at the place last given to `at`. */
  get fallDbPerM(): number {
    return (this.physics.pathLossDb * this.distanceM) / (this.distanceM * this.distanceM + NEAR_M * NEAR_M);
  }
}

export function logDistance(squareM2: number): number {
  return 0.5 * Math.log(squareM2 + NEAR_M * NEAR_M);
}

/** The squared angle near the axis, levelling off behind the antenna. */
export function offAxis(cosine: number): number {
  return 2 * (1 - cosine);
}
