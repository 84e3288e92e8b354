import type { LinkSignal } from '@tagrange/contract';
import { around, type Bounds } from '../floor/bounds';
import { type Law, READ_RANGE_M } from './law';
import type { KindModel } from './model';
import { Residuals } from './residuals';

/** How a tag differs from its kind: a little, or as much as metal or water behind it can make it. */
export const TAG_SPREADS = [
  { slopeM: 0.08, levelDb: 1 },
  { slopeM: 0.35, levelDb: 5.5 },
] as const;
/** One look's level differs from the next one's by this much. */
const FADING_DB = 3;
/** The weakest of more than this add little, and their product could underflow. */
const MAX_LINKS = 16;

export interface HeardBy {
  law: Law;
  signal: LinkSignal;
}

/** The slope, unless it was fitted under the wrong sign, which happens to weak scans before the sign is known. */
export function usableSlope({ law, signal: { slope } }: HeardBy): LinkSignal['slope'] {
  return slope?.sign === law.sign ? slope : null;
}

export function isTelling(link: HeardBy): boolean {
  return link.signal.levelDb !== null || usableSlope(link) !== null;
}

/** How well each place explains what the antennas measured of one tag during one stay. */
export class Evidence<Link extends HeardBy = HeardBy> {
  /** Strongest first. */
  readonly links: readonly Link[];
  /** These two describe the place last given to `density`, and the spread last given to `under`. */
  readonly slopes: Residuals;
  readonly levels: Residuals;
  private readonly measured: {
    law: Law;
    slopeM: number;
    slopeVariance: number;
    levelDb: number;
    levelVariance: number;
  }[];
  private readonly spreads: { share: number; slopeVariance: number; levelVariance: number }[];

  constructor(
    links: readonly Link[],
    readonly kind: KindModel,
  ) {
    const strength = ({ law, signal }: Link): number => (signal.levelDb ?? -1000) - law.model.levelAt1mDb;
    this.links = links.toSorted((a, b) => strength(b) - strength(a)).slice(0, MAX_LINKS);
    this.slopes = new Residuals(this.links.length);
    this.levels = new Residuals(this.links.length);
    this.measured = this.links.map((link) => {
      const { law, signal } = link;
      const slope = usableSlope(link);
      const levelVariance = law.physics.levelScatterDb ** 2 + FADING_DB ** 2 / signal.looks + law.model.levelSdDb ** 2;
      return {
        law,
        slopeM: slope?.distanceM ?? 0,
        slopeVariance: slope ? (law.physics.slopeTrust * slope.sdM) ** 2 + law.model.slopeSdM ** 2 : Infinity,
        levelDb: signal.levelDb ?? 0,
        levelVariance: signal.levelDb === null ? Infinity : levelVariance,
      };
    });
    this.spreads = TAG_SPREADS.map(({ slopeM, levelDb }, i) => ({
      share: i === 0 ? kind.alikeShare : 1 - kind.alikeShare,
      slopeVariance: slopeM ** 2 + kind.slopeSdM ** 2,
      levelVariance: levelDb ** 2 + kind.levelSdDb ** 2,
    }));
  }

  /** The floor within reach of the antenna that hears the tag best. */
  get reachM(): Bounds {
    return around(this.links[0].law.positionM, 2 * READ_RANGE_M);
  }

  /** Up to a constant factor, and widened to stand for a whole cell whose diagonal is given. */
  density(xM: number, yM: number, diagonalM = 0): number {
    const { measured, slopes, levels } = this;
    const cellVariance = (diagonalM * diagonalM) / 24;
    for (let i = 0; i < measured.length; i++) {
      const { law, slopeM, slopeVariance, levelDb, levelVariance } = measured[i];
      law.at(xM, yM);
      slopes.values[i] = slopeM - law.slopeM;
      slopes.precisions[i] = 1 / (slopeVariance + law.slopeScatterM * law.slopeScatterM + cellVariance);
      levels.values[i] = levelDb - law.levelDb;
      const fall = law.fallDbPerM;
      levels.precisions[i] = 1 / (levelVariance + fall * fall * cellVariance);
    }
    return this.under(1) + this.under(0);
  }

  /** The part of the last density that is owed to one of `TAG_SPREADS`. */
  under(spread: number): number {
    const { share, slopeVariance, levelVariance } = this.spreads[spread];
    const { slopes, levels, kind } = this;
    return share * slopes.density(kind.slopeM, slopeVariance) * levels.density(kind.levelDb, levelVariance);
  }

  /** For each link, by how many standard deviations its slope or its level misses a place. */
  misses(xM: number, yM: number): number[] {
    this.density(xM, yM);
    if (this.under(1) > this.under(0)) this.under(1);
    return this.links.map((_, i) => Math.sqrt(Math.max(this.slopes.square(i), this.levels.square(i))));
  }
}
