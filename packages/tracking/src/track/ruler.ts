import type { Posterior } from '@tagrange/contract';
import type { LinkRead } from '../read';

/** What a calibration expects at one distance. The variances are of its own doubt, and of the tag's unknown offsets. */
export interface Expected {
  slopeM: number;
  levelDb: number;
  slopeVariance: number;
  levelVariance: number;
}

/** One antenna's calibration, for one tag. */
export interface Ruler {
  /** No tag is ranged beyond this. */
  limitM: number;
  /** The calibration was measured up to here. */
  farthestM: number;
  at(distanceM: number): Expected;
  /** How far one place strays from the curves. */
  slopeScatterM: number;
  levelScatterDb: number;
  /** The distance of a tag at rest, by the full model of a scan. Null if these reads give none. */
  rangeRest?(reads: readonly LinkRead[]): Posterior | null;
}

/** In log distance. */
const TABLE_STEP = 0.02;
const tables = new WeakMap<Ruler, Expected[]>();

/** The same as `ruler.at`, from a table that is filled in as it is needed, since a curve is dear to work out. */
export function curvesOf(ruler: Ruler): (distanceM: number) => Expected {
  const table = tables.get(ruler) ?? [];
  tables.set(ruler, table);
  const knot = (index: number): Expected => {
    table[index] ??= ruler.at(Math.expm1(index * TABLE_STEP));
    return table[index];
  };
  return (distanceM) => {
    const at = Math.log1p(Math.max(0, distanceM)) / TABLE_STEP;
    const [low, high, share] = [knot(Math.floor(at)), knot(Math.floor(at) + 1), at % 1];
    return {
      slopeM: low.slopeM + share * (high.slopeM - low.slopeM),
      levelDb: low.levelDb + share * (high.levelDb - low.levelDb),
      slopeVariance: low.slopeVariance,
      levelVariance: low.levelVariance,
    };
  };
}
