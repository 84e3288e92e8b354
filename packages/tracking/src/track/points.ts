/** From a fix for every read to the points that users see. */
import { formatTime, type Interval, type TrackPoint } from '@tagrange/contract';
import { millimetres } from '../rounding';
import { runsOf } from '../runs';
import { anchor } from './anchor';
import { intervalOf, quantile } from './density';
import type { Ruler } from './ruler';
import type { Fix } from './tracker';

/** The distance at which a stretch's `awayM` is zero. */
export interface Origin {
  distanceM: number;
  intervalM: Interval;
}

const SPACING_US = { moving: 100_000, lost: 200_000, still: 1_000_000 };
/** Without the phase, the level of this much reading gives one distance. */
const LOST_STRETCH_US = 1e6;
/** What an interval allows for the error of the displacement, and for travel that went unseen. */
const SLACK_M = { held: 0.015, lost: 0.3 };
const FASTEST_MPS = 1.5;

function isLost(fix: Fix): boolean {
  return fix.velocityMps === null;
}

/** Cuts where the phase was lost or found, and a long loss into short pieces. */
export function stretchesOf(fixes: readonly Fix[]): Fix[][] {
  return runsOf(
    fixes,
    (before, fix, first) =>
      isLost(before) !== isLost(fix) || (isLost(fix) && fix.read.timeUs - first.read.timeUs >= LOST_STRETCH_US),
  );
}

export function originOf(stretch: readonly Fix[], ruler: Ruler | null): Origin | null {
  const posterior = ruler && anchor(stretch, ruler);
  return posterior && { distanceM: quantile(posterior, 0.5), intervalM: intervalOf(posterior) };
}

export function pointOf(fix: Fix, origin: Origin | null): TrackPoint {
  const slackM = isLost(fix) ? SLACK_M.lost : SLACK_M.held;
  const at = (originM: number): number => millimetres(Math.max(0, originM + fix.awayM));
  const widened = ({ distanceM, intervalM: [lowM, highM] }: Origin): Interval => [
    at(distanceM - Math.hypot(distanceM - lowM, slackM)),
    at(distanceM + Math.hypot(highM - distanceM, slackM)),
  ];
  return {
    time: formatTime(fix.read.timeUs),
    distanceM: origin && at(origin.distanceM),
    intervalM: origin && widened(origin),
    displacementM: isLost(fix) ? null : millimetres(fix.awayM),
    velocityMps: fix.velocityMps === null ? null : millimetres(fix.velocityMps),
    losses: fix.losses,
  };
}

/** Both ends of the stretch, every start and stop, and enough between them. */
function thinned(stretch: readonly Fix[]): Fix[] {
  const kept: Fix[] = [];
  stretch.forEach((fix, i) => {
    const last = kept.at(-1);
    const pace = fix.moving ? 'moving' : 'still';
    const spacingUs =
      i === stretch.length - 1 || fix.moving !== last?.moving ? 1 : SPACING_US[isLost(fix) ? 'lost' : pace];
    if (!last || fix.read.timeUs - last.read.timeUs >= spacingUs) kept.push(fix);
  });
  return kept;
}

/** A point that knows far less than its neighbour takes the neighbour's distance, widened by how far a tag can go. */
function carried(points: readonly TrackPoint[]): TrackPoint[] {
  const result: TrackPoint[] = [];
  for (const point of points) {
    const { time = point.time, distanceM = null, intervalM: known } = result.at(-1) ?? {};
    const reachM = (FASTEST_MPS * Math.abs(Date.parse(point.time) - Date.parse(time))) / 1000;
    const own = point.intervalM;
    if (known && own && known[1] - known[0] + 2 * reachM < (own[1] - own[0]) / 2) {
      const intervalM: Interval = [millimetres(Math.max(0, known[0] - reachM)), millimetres(known[1] + reachM)];
      result.push({ ...point, distanceM, intervalM });
    } else result.push(point);
  }
  return result;
}

export function pointsOf(fixes: readonly Fix[], ruler: Ruler | null): TrackPoint[] {
  const points = stretchesOf(fixes).flatMap((stretch) => {
    const origin = originOf(stretch, ruler);
    return thinned(stretch).map((fix) => pointOf(fix, origin));
  });
  return carried(carried(points).reverse()).reverse();
}
