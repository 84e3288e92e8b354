import { formatTime, type Place, type TrailPoint } from '@tagrange/contract';
import { millimetres } from '../rounding';

export interface Waypoint {
  timeUs: number;
  positionM: Place;
  velocityMps: Place;
  /** Of x, of y, and between them. */
  covariance: [number, number, number];
  moving: boolean;
}

/** The 95% radius is this many standard deviations: for a thin ellipse, and for a circle. */
const RADIUS_SDS = { thin: 1.96, round: 2.448 };
/** An antenna's place is not measured, nor its phase centre known, any better. */
const LEAST_RADIUS_M = 0.1;

export function trailPointOf({
  timeUs,
  positionM,
  velocityMps,
  covariance: [xx, yy, xy],
  moving,
}: Waypoint): TrailPoint {
  const half = Math.hypot((xx - yy) / 2, xy);
  const [long, short] = [(xx + yy) / 2 + half, (xx + yy) / 2 - half].map((variance) => Math.max(1e-9, variance));
  const sds = RADIUS_SDS.thin + (RADIUS_SDS.round - RADIUS_SDS.thin) * (short / long) ** 1.5;
  return {
    time: formatTime(timeUs),
    positionM: [millimetres(positionM[0]), millimetres(positionM[1])],
    radius95M: millimetres(Math.hypot(LEAST_RADIUS_M, sds * Math.sqrt(long))),
    velocityMps: [millimetres(velocityMps[0]), millimetres(velocityMps[1])],
    moving,
  };
}
