/**
 * One pass of the filter over the moments. Besides the tag's place, rate and own level, the state holds three errors
 * for each antenna: of level and of slope, which belong to the place and fade as the tag travels, and the distance at
 * which the antenna's displacement is zero.
 */
import type { Place } from '@tagrange/contract';
import type { Expectation, PlacedAntenna } from '../antenna';
import type { Hearing, Moment } from '../moments';
import type { Scene } from '../scene';
import { Filter, RATE_X, RATE_Y, type Terms, X, Y } from './filter';

const TAG_LEVEL = 4;
const [LEVEL, SLOPE, ORIGIN] = [0, 1, 2];
const errorOf = (antenna: number, kind: number): number => TAG_LEVEL + 1 + 3 * antenna + kind;

const START_SD_M = 2.5;
const USUAL_SPEED_MPS = 0.6;
/** The growth of each rate's variance, in (m/s)² a second. */
const WANDER = 0.2;
/** An echo that bends the level or the slope lasts about this far. */
const ERROR_LIFE = { travelM: 1, timeS: 300 };
const DISPLACEMENT = { sdM: 0.015, driftM: 0.02 };
/** Successive moments repeat one estimate of the slope, so each carries this small a share of it. */
const SLOPE_SHARE = 1 / 10;
const WALL_SD_M = 0.3;
const NUDGE_M = 0.001;

function advance(filter: Filter, moment: Moment, elapsedS: number, speedMps: number, here: Expectation[]): void {
  const { pace } = moment;
  const travelM = pace === 'still' ? 0 : speedMps * elapsedS;
  const kept = Math.exp(-travelM / ERROR_LIFE.travelM - elapsedS / ERROR_LIFE.timeS);
  const keep = new Float64Array(filter.size).fill(1);
  for (let i = 0; i < here.length; i++) keep[errorOf(i, LEVEL)] = keep[errorOf(i, SLOPE)] = kept;
  for (const { index, phase } of moment.hearings) if (phase?.isNew) keep[errorOf(index, ORIGIN)] = 0;
  if (pace === 'still') keep[RATE_X] = keep[RATE_Y] = 0;
  filter.advance(pace === 'still' ? 0 : elapsedS, keep);
  for (const place of pace === 'still' ? [] : [X, Y]) {
    const gained = WANDER * elapsedS;
    filter.addNoise(place, place, (gained * elapsedS ** 2) / 3);
    filter.addNoise(place, place + RATE_X, (gained * elapsedS) / 2);
    filter.addNoise(place + RATE_X, place + RATE_X, gained);
  }
  here.forEach(({ levelSdDb, slopeSdM }, i) => {
    const [level, slope, origin] = [errorOf(i, LEVEL), errorOf(i, SLOPE), errorOf(i, ORIGIN)];
    filter.addNoise(level, level, (1 - kept ** 2) * levelSdDb ** 2);
    filter.addNoise(slope, slope, (1 - kept ** 2) * (slopeSdM ?? 0) ** 2);
    filter.addNoise(origin, origin, travelM * DISPLACEMENT.driftM ** 2);
  });
}

function hear(
  filter: Filter,
  antenna: PlacedAntenna,
  hearing: Hearing,
  [xM, yM]: readonly number[],
  here: Expectation,
): void {
  const { index, levelDb, levelVariance, phase } = hearing;
  const [east, north] = [antenna.expect(xM + NUDGE_M, yM), antenna.expect(xM, yM + NUDGE_M)];
  /** A measurement of something that the antenna expects, made straight about the place. */
  const measure = (key: 'levelDb' | 'distanceM' | 'slopeM', errors: Terms, value: number, variance: number): void => {
    const expected = Number(here[key]);
    const [alongX, alongY] = [(Number(east[key]) - expected) / NUDGE_M, (Number(north[key]) - expected) / NUDGE_M];
    filter.measure([[X, alongX], [Y, alongY], ...errors], value - expected + alongX * xM + alongY * yM, variance);
  };
  if (levelDb !== null) {
    const errors: Terms = [
      [TAG_LEVEL, 1],
      [errorOf(index, LEVEL), 1],
    ];
    measure('levelDb', errors, levelDb, levelVariance);
  }
  if (!phase) return;
  const origin = errorOf(index, ORIGIN);
  if (phase.isNew) {
    // Any wide prior will do, so long as its mean is near enough for the first measurement to be trusted.
    filter.mean[origin] = phase.awayM - here.distanceM;
    filter.addNoise(origin, origin, 100);
  }
  measure('distanceM', [[origin, 1]], phase.awayM, DISPLACEMENT.sdM ** 2);
  if (here.slopeM === null) return;
  const errors: Terms = [[errorOf(index, SLOPE), 1]];
  measure('slopeM', errors, phase.slopeM, phase.slopeVariance / SLOPE_SHARE);
}

function keepWithin(filter: Filter, [low, high]: readonly [Place, Place], placeM: readonly number[]): void {
  for (const axis of [X, Y]) {
    const wallM = Math.min(high[axis], Math.max(low[axis], placeM[axis]));
    if (wallM !== placeM[axis]) filter.measure([[axis, 1]], wallM, WALL_SD_M ** 2);
  }
}

/** `path` holds a place and a rate for each moment, about which the antennas' laws are made straight. */
export function pass({ antennas, floor, moments }: Scene, path: readonly (readonly number[])[]): Filter {
  const filter = new Filter(errorOf(antennas.length, 0));
  const { mean } = filter;
  mean.set(path[0].slice(X, RATE_X));
  const expectAt = ([xM, yM]: readonly number[]): Expectation[] => antennas.map((antenna) => antenna.expect(xM, yM));
  for (const place of [X, Y]) filter.addNoise(place, place, START_SD_M ** 2);
  filter.addNoise(TAG_LEVEL, TAG_LEVEL, floor.tagLevelDb ** 2);
  expectAt(path[0]).forEach(({ levelSdDb, slopeSdM }, i) => {
    filter.addNoise(errorOf(i, LEVEL), errorOf(i, LEVEL), levelSdDb ** 2);
    filter.addNoise(errorOf(i, SLOPE), errorOf(i, SLOPE), (slopeSdM ?? 0) ** 2);
  });
  moments.forEach((moment, i) => {
    const before: Moment | undefined = moments[i - 1];
    const elapsedS = before ? (moment.timeUs - before.timeUs) / 1e6 : 0;
    if (!before || before.pace === 'still') {
      for (const rate of [RATE_X, RATE_Y]) filter.addNoise(rate, rate, USUAL_SPEED_MPS ** 2);
    }
    const state = path[i];
    const here = expectAt(state);
    advance(filter, moment, elapsedS, Math.hypot(state[RATE_X], state[RATE_Y]), here);
    for (const hearing of moment.hearings) hear(filter, antennas[hearing.index], hearing, state, here[hearing.index]);
    if (floor.boundsM) keepWithin(filter, floor.boundsM, state);
  });
  return filter;
}
