import type { Direction, Place } from '@tagrange/contract';
import type { Waypoint } from '../trail/waypoint';

export interface Gate {
  name: string;
  lineM: readonly [Place, Place];
}

export interface GateCrossing {
  gate: string;
  direction: Direction;
  timeUs: number;
}

/** A tag is on one side once it is this far from the line: in metres, and in standard deviations of its place. */
const CLEAR = { distanceM: 0.3, sds: 0.4 };
/** A tag at rest can change sides as its place is refined, but it gains no speed by that. */
const DRIFT_MPS = 0.05;
/** After this long without a read, a tag may be somewhere else without having been seen to move. */
const UNSEEN_US = 2e6;

/** Watches one tag's waypoints for crossings of one gate. */
export class GateWatch {
  private readonly lengthM: number;
  /** Unit vector from the first end to the second. */
  private readonly along: Place;
  /** 1 on the left, −1 on the right, and 0 until the tag has been clear of the line. */
  private side = 0;
  private last: { timeUs: number; leftM: number; alongM: number } | undefined;
  /** Where the tag last met the line. */
  private met = { timeUs: 0, withinEnds: false };
  private hasMoved = false;
  private isNear = false;

  constructor(readonly gate: Gate) {
    const [[fromX, fromY], [toX, toY]] = gate.lineM;
    this.lengthM = Math.hypot(toX - fromX, toY - fromY);
    this.along = [(toX - fromX) / this.lengthM, (toY - fromY) / this.lengthM];
  }

  /** Whether the tag has come from one side, and is not yet clear of the line. */
  get isUndecided(): boolean {
    return this.side !== 0 && this.isNear;
  }

  copy(): GateWatch {
    return Object.assign(new GateWatch(this.gate), this);
  }

  /** Waypoints must come in time order. Returns the crossing that this one completes, if any. */
  add({ timeUs, positionM, velocityMps, covariance: [xx, yy, xy], moving }: Waypoint): GateCrossing | null {
    const [ux, uy] = this.along;
    const [x, y] = [positionM[0] - this.gate.lineM[0][0], positionM[1] - this.gate.lineM[0][1]];
    const now = { timeUs, leftM: ux * y - uy * x, alongM: ux * x + uy * y };
    const last = this.last ?? now;
    this.last = now;
    this.hasMoved ||= moving || Math.hypot(...velocityMps) > DRIFT_MPS || timeUs - last.timeUs > UNSEEN_US;
    if (last.leftM > 0 !== now.leftM > 0) {
      const share = last.leftM / (last.leftM - now.leftM);
      const alongM = last.alongM + share * (now.alongM - last.alongM);
      // A tag that may have gone through is taken to have, since a door has walls beside it.
      const slackM = Math.sqrt(Math.max(0, ux * ux * xx + uy * uy * yy + 2 * ux * uy * xy));
      const withinEnds = alongM >= -slackM && alongM <= this.lengthM + slackM;
      this.met = { timeUs: Math.round(last.timeUs + share * (timeUs - last.timeUs)), withinEnds };
    }
    const sdM = Math.sqrt(Math.max(0, uy * uy * xx + ux * ux * yy - 2 * ux * uy * xy));
    this.isNear = Math.abs(now.leftM) < Math.max(CLEAR.distanceM, CLEAR.sds * sdM);
    if (this.isNear) return null;
    const side = Math.sign(now.leftM);
    const crossed = side === -this.side && this.hasMoved && this.met.withinEnds;
    this.side = side;
    this.hasMoved = false;
    if (!crossed) return null;
    return { gate: this.gate.name, direction: side < 0 ? 'left-to-right' : 'right-to-left', timeUs: this.met.timeUs };
  }
}
