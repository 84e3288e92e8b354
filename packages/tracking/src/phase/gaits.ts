/** The ways in which a tag can get from one read to the next, and how likely each is. */
import type { Look } from './looks';
import { DWELL, ECHO, ECHO_SHARES, filled, type Gaussian, RATE, SHIFT, SIZE, SLOPE, varianceOf } from './state';

/** At rest, on a belt or a cart, and in a hand. */
export type Gait = 'still' | 'steady' | 'agile';

/** One step of the state: each part is multiplied by `keep`, the shift gains `coastS` of the rate, and noise is added. */
export interface Move {
  gait: Gait;
  chance: number;
  /** The tag may have gone any number of turns. */
  blind: boolean;
  coastS: number;
  keep: number[];
  /** The diagonal of the added covariance, and its one other entry, between shift and rate. */
  noise: number[];
  crossNoise: number;
}

/** The growth of the rate's variance, in (m/s)² a second. */
const WANDER = { still: 0, steady: 0.002, agile: 0.5 };
/** A sudden start, or change of speed. A fast tag can also turn right round. */
const JOLT_MPS = 0.6;
/** Some starts are far more abrupt, as when a conveyor catches a box. */
const BRISK = { share: 0.1, speedMps: 1.3 };
/** Changes a second. */
const RATES = { start: 0.1, jolt: 0.2, stir: 0.2, calm: 1, stop: 2 };
/** A tag that is slower than this can come to rest. */
const RESTING_MPS = 0.04;
/** Echoes change over this much travel, and over this much time as people and things move about. */
const ECHO_LIFE = { travelM: 0.5, timeS: 200 };
/** Late echoes make the slope grow faster or slower than the distance. In m² for each metre of travel. */
const SLOPE_WANDER_M = 0.02;
const DWELL_NOISE = { floorRad: 0.04, echoShare: 0.08 };
/** In a deep fade, a whole dwell can lie anywhere. */
const ODD_DWELL = { chance: 0.05, rad: 1.2 };
/** Beyond this doubt about the shift, no count of turns is worth following. */
const BLIND_M = 0.08;
/** How far a tag can get unseen. */
const FARTHEST_UNSEEN_M = 5;

function withEntry(values: readonly number[], index: number, value: number): number[] {
  const copy = values.slice();
  copy[index] = value;
  return copy;
}

/** What all gaits share: the echoes fade with travel, and a hop draws a new dwell. */
function surroundings(look: Look, travelM: number, addedEcho: number): Pick<Move, 'keep' | 'noise'> {
  const kept = Math.exp(-travelM / ECHO_LIFE.travelM - look.elapsedS / ECHO_LIFE.timeS);
  const keep = filled(kept);
  const noise = filled(0);
  for (let i = 0; i < DWELL; i++) keep[i] = 1;
  if (look.hopped) keep[DWELL] = 0;
  noise[SLOPE] = SLOPE_WANDER_M * travelM;
  noise[DWELL] = (1 - keep[DWELL] ** 2) * (DWELL_NOISE.floorRad ** 2 + DWELL_NOISE.echoShare * look.echoVariance);
  const fresh = (1 - kept ** 2) * look.echoVariance + addedEcho;
  for (let i = ECHO; i < SIZE; i++) noise[i] = fresh * ECHO_SHARES[i - ECHO];
  return { keep, noise };
}

/** A move that forgets the turn, the rate and the echoes, and `slopeM` of the slope. */
export function blindMove(look: Look, gait: Gait, chance: number, slopeM: number): Move {
  const { keep, noise } = surroundings(look, 100 * ECHO_LIFE.travelM, 0);
  keep[RATE] = 0;
  noise[SHIFT] = 1;
  noise[RATE] = gait === 'still' ? 0 : JOLT_MPS ** 2;
  noise[SLOPE] = slopeM ** 2;
  return { gait, chance, blind: true, coastS: 0, keep, noise, crossNoise: 0 };
}

/** The next gait, its chance, and the variance that the rate gains on the way. */
function choices(from: Gaussian, gait: Gait, elapsedS: number): [Gait, number, number][] {
  const within = (perS: number): number => -Math.expm1(-perS * elapsedS);
  const jolted = JOLT_MPS ** 2;
  if (gait === 'still') {
    const start = within(RATES.start);
    return [
      ['still', 1 - start, 0],
      ['agile', start / 2, WANDER.agile * elapsedS],
      ['steady', (start / 2) * (1 - BRISK.share), jolted],
      ['steady', (start / 2) * BRISK.share, BRISK.speedMps ** 2],
    ];
  }
  const spread = varianceOf(from, RATE) + RESTING_MPS ** 2;
  const slow = (RESTING_MPS / Math.sqrt(spread)) * Math.exp(-(from.mean[RATE] ** 2) / (2 * spread));
  const other = gait === 'agile' ? 'steady' : 'agile';
  const stop = slow * within(RATES.stop);
  const jolt = (1 - stop) * within(RATES.jolt);
  const change = (1 - stop - jolt) * within(gait === 'agile' ? RATES.calm : RATES.stir);
  return [
    [gait, 1 - stop - jolt - change, WANDER[gait] * elapsedS],
    [other, change, WANDER[other] * elapsedS],
    ['steady', jolt, jolted + 2 * from.mean[RATE] ** 2],
    ['still', stop, 0],
  ];
}

/** `addedEcho` is by how much the echoes have proved stronger than the state allows for. */
export function movesFrom(from: Gaussian, gait: Gait, look: Look, addedEcho: number): Move[] {
  const { elapsedS } = look;
  const rateVariance = varianceOf(from, RATE);
  const speedMps = Math.sqrt(from.mean[RATE] ** 2 + rateVariance);
  const shared = surroundings(look, speedMps * elapsedS, addedEcho);
  const moves: Move[] = [];
  let unseen = 0;
  for (const [next, chance, gained] of choices(from, gait, elapsedS)) {
    const coastS = next === 'still' ? 0 : elapsedS;
    const shiftNoise = (gained * elapsedS ** 2) / 3;
    if (shiftNoise + rateVariance * coastS ** 2 > BLIND_M ** 2) {
      unseen += chance;
      continue;
    }
    const keep = next === 'still' ? withEntry(shared.keep, RATE, 0) : shared.keep;
    const noise = shared.noise.slice();
    noise[SHIFT] = shiftNoise;
    noise[RATE] = gained;
    moves.push({ gait: next, chance, blind: false, coastS, keep, noise, crossNoise: (gained * elapsedS) / 2 });
  }
  if (look.hopped && moves.length > 0) {
    const [usual] = moves;
    moves.push({
      ...usual,
      chance: usual.chance * ODD_DWELL.chance,
      noise: withEntry(usual.noise, DWELL, ODD_DWELL.rad ** 2),
    });
    usual.chance *= 1 - ODD_DWELL.chance;
  }
  if (unseen > 0) {
    const reachM = Math.min(FARTHEST_UNSEEN_M, Math.max(speedMps, JOLT_MPS) * elapsedS);
    moves.push(blindMove(look, 'steady', unseen, reachM));
  }
  return moves;
}
