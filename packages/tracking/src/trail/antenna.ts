import type { Place } from '@tagrange/contract';
import { curvesOf, type Ruler } from '../track/ruler';

/** What an antenna should hear from a typical tag at one place, and how far one place strays from that. */
export interface Expectation {
  distanceM: number;
  levelDb: number;
  levelSdDb: number;
  /** Cable included. Null if it is not calibrated. */
  slopeM: number | null;
  slopeSdM: number | null;
}

export interface PlacedAntenna {
  /** x, y, and the height above the tags. */
  positionM: readonly [number, number, number?];
  expect(xM: number, yM: number): Expectation;
}

export interface Floor {
  /** How far a tag's own level strays from the typical one, at all antennas alike. */
  tagLevelDb: number;
  /** Tags stay within these corners. */
  boundsM?: readonly [Place, Place];
}

function distanceFrom([x, y, heightM = 0]: PlacedAntenna['positionM'], xM: number, yM: number): number {
  return Math.sqrt((xM - x) ** 2 + (yM - y) ** 2 + heightM ** 2);
}

/** An antenna that nobody calibrated: a common path loss, with a wide allowance for its gain and its beam. */
export function uncalibratedAntenna(positionM: PlacedAntenna['positionM']): PlacedAntenna {
  return {
    positionM,
    expect(xM, yM): Expectation {
      const distanceM = distanceFrom(positionM, xM, yM);
      return {
        distanceM,
        levelDb: -48 - 30 * Math.log10(distanceM + 0.25),
        levelSdDb: 6,
        slopeM: null,
        slopeSdM: null,
      };
    },
  };
}

/** Off the line that was calibrated, the beam and other echoes move the level and the slope by about this much. */
const OFF_LINE = { levelDb: 4, slopeM: 0.4 };

/** An antenna that was calibrated by distances alone. */
export function measuredAntenna(positionM: PlacedAntenna['positionM'], ruler: Ruler): PlacedAntenna {
  const curves = curvesOf(ruler);
  return {
    positionM,
    expect(xM, yM): Expectation {
      const distanceM = distanceFrom(positionM, xM, yM);
      const { levelDb, slopeM, slopeVariance } = curves(distanceM);
      const levelSdDb = Math.hypot(OFF_LINE.levelDb, ruler.levelScatterDb);
      return { distanceM, levelDb, levelSdDb, slopeM, slopeSdM: Math.sqrt(OFF_LINE.slopeM ** 2 + slopeVariance) };
    },
  };
}
