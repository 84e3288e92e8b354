/**
 * Unmeasured tags fix the offsets mainly by filling the room. A bunch could be anywhere that it fits, with the
 * offsets to match, so it must neither be trusted nor outvote the spots.
 */
import type { RoomReport } from '@tagrange/contract';
import { mean, sum } from './averages';
import type { Fitted } from './converge';
import { isMeasured } from './survey';

const ENOUGH_STAYS = 12;
/** Tags are bunched if, in some direction, they may spread less than this share as widely as the floor does. */
const BUNCHED_BELOW = 0.55;
/** Tags that spread this widely are taken to fill the floor. */
const FILLS_FLOOR = 0.75;
/** The antennas' own uncertainty already holds part of a bunch's freedom to be elsewhere. This is the rest. */
const FREEDOM_OF_BUNCH = 0.6;
const LEAST_FREEDOM = 0.25;
/** A bunch counts as this many stays, however many it has. */
export const WORTH_OF_BUNCH = 10;
/** How far one spot alone leaves all positions uncertain, beyond its antennas' own uncertainty. */
const SPOT_SD_M = 0.3;

export interface Spread {
  verdict: NonNullable<RoomReport['spread']>;
  /** How far the tags as a whole may be from where the fit puts them. */
  sdM: number;
}

/** The standard deviations of the floor and of the tags' true places along one direction, less a standard error. */
function widthsAlong({ draft, found }: Fitted, angleRad: number): { floorM: number; tagsM: number } {
  const [cos, sin] = [Math.cos(angleRad), Math.sin(angleRad)];
  const [low, high] = draft.boundsM;
  const floorVariance = ((cos * (high[0] - low[0])) ** 2 + (sin * (high[1] - low[1])) ** 2) / 12;
  const stays = found
    .filter(({ stay }) => !isMeasured(stay.stay))
    .map(({ placesM }) => placesM.map(([x, y]) => cos * x + sin * y));
  const varianceOf = (values: number[]): number => mean(values.map((value) => value * value)) - mean(values) ** 2;
  // Each mean has been drawn towards the middle by the prior, and scattered by noise. Both are undone here.
  const within = mean(stays.map(varianceOf));
  const kept = Math.max(0.1, 1 - within / floorVariance);
  const seen = varianceOf(stays.map(mean)) / kept ** 2;
  const tagsVariance = seen * (1 - Math.sqrt(2 / stays.length)) - within / kept;
  return { floorM: Math.sqrt(floorVariance), tagsM: Math.sqrt(Math.max(0, tagsVariance)) };
}

export function spreadOf(fitted: Fitted): Spread {
  const stays = fitted.draft.stays.filter(({ stay }) => !isMeasured(stay)).length;
  if (stays === 0) return { verdict: 'too-few', sdM: Infinity };
  const widths = [0, 1, 2, 3].map((eighths) => widthsAlong(fitted, (eighths * Math.PI) / 4));
  const isBunched = widths.some(({ floorM, tagsM }) => tagsM < BUNCHED_BELOW * floorM);
  // A bunch has as much room to be moved in as it is narrower than the floor. Chance alone leaves some shortfall.
  const verdict = stays < ENOUGH_STAYS ? 'too-few' : isBunched ? 'bunched' : 'enough';
  const variances = widths.map(({ floorM, tagsM }) => {
    const freedomM = FREEDOM_OF_BUNCH * (FILLS_FLOOR * floorM - tagsM);
    // The fit stretches a bunch, the more so where echoes are strong, so even one that looks wide has some freedom.
    const leastM = verdict === 'bunched' ? LEAST_FREEDOM * floorM : 0;
    return Math.max(leastM, freedomM) ** 2 + floorM ** 2 / (4 * stays);
  });
  return { verdict, sdM: Math.sqrt(mean(variances)) };
}

/** What the spread of the tags and the measured stays together leave uncertain. A point is worth half a spot. */
export function commonSdM({ draft }: Fitted, spread: Spread): number {
  const spots = sum(draft.stays.map(({ placeM, stay }) => (placeM ? 1 : Number(isMeasured(stay)) / 2)));
  return (spread.sdM ** -2 + spots / SPOT_SD_M ** 2) ** -0.5;
}
