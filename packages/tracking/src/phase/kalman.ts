/** The Kalman filter's steps, written out for a transition that is diagonal but for the coasting. */
import type { Move } from './gaits';
import { filled, RATE, SHIFT, SIZE } from './state';

export interface Forecast {
  phaseRad: number;
  /** Without the read's own noise. */
  variance: number;
  /** The covariance of the state before the move with that phase. */
  lean: number[];
}

/** Fᵀ·vector. */
export function pullBack({ keep, coastS }: Move, vector: readonly number[]): number[] {
  const pulled = vector.slice();
  for (let i = 0; i < SIZE; i++) pulled[i] *= keep[i];
  pulled[RATE] += coastS * vector[SHIFT];
  return pulled;
}

export function rowTimes(matrix: readonly number[], row: number, vector: readonly number[]): number {
  let total = 0;
  for (let j = 0, at = row * SIZE; j < SIZE; j++, at++) total += matrix[at] * vector[j];
  return total;
}

/** The phase that each move leads to, which costs far less than the state itself. */
export function forecasts(
  mean: readonly number[],
  covariance: readonly number[],
  moves: readonly Move[],
  weights: readonly number[],
): Forecast[] {
  const all: Forecast[] = [];
  let [phaseRad, carried, lean] = [0, 0, [] as number[]];
  for (let m = 0; m < moves.length; m++) {
    const { keep, noise } = moves[m];
    if (m === 0 || keep !== moves[m - 1].keep) {
      const pulled = pullBack(moves[m], weights);
      lean = filled(0);
      for (let i = 0; i < SIZE; i++) lean[i] = rowTimes(covariance, i, pulled);
      carried = rowTimes(lean, 0, pulled);
      phaseRad = rowTimes(mean, 0, pulled);
    }
    let variance = carried;
    for (let i = 0; i < SIZE; i++) variance += noise[i] * weights[i] * weights[i];
    all.push({ phaseRad, variance, lean });
  }
  return all;
}

/** F·vector. */
export function pushOn({ keep, coastS }: Move, vector: readonly number[]): number[] {
  const pushed = vector.slice();
  pushed[SHIFT] += coastS * vector[RATE];
  for (let i = 0; i < SIZE; i++) pushed[i] *= keep[i];
  return pushed;
}

/** The covariance of the state after the move with the phase. */
export function sharedWith(move: Move, lean: readonly number[], weights: readonly number[]): number[] {
  const shared = pushOn(move, lean);
  for (let i = 0; i < SIZE; i++) shared[i] += move.noise[i] * weights[i];
  shared[SHIFT] += move.crossNoise * weights[RATE];
  shared[RATE] += move.crossNoise * weights[SHIFT];
  return shared;
}

const NOTHING_SHARED = filled(0);

/** Fills `to` with as many rows as it holds of the covariance after a move, and after a read unless that is null. */
export function advance(
  from: readonly number[],
  { keep, coastS, noise, crossNoise }: Move,
  read: { shared: number[]; variance: number } | null,
  to: number[],
): number[] {
  const shared = read ? read.shared : NOTHING_SHARED;
  const precision = read ? 1 / read.variance : 0;
  for (let i = 0, row = 0; row < to.length; i++, row += SIZE) {
    const kept = keep[i];
    const gain = shared[i] * precision;
    for (let j = 0; j < SIZE; j++) to[row + j] = kept * keep[j] * from[row + j] - gain * shared[j];
    to[row + SHIFT] += kept * coastS * from[row + RATE];
    to[row + i] += noise[i];
  }
  for (let j = 0; j < SIZE; j++) to[SHIFT * SIZE + j] += keep[j] * coastS * from[RATE * SIZE + j];
  to[SHIFT * SIZE + SHIFT] += coastS * coastS * from[RATE * SIZE + RATE];
  to[SHIFT * SIZE + RATE] += crossNoise;
  to[RATE * SIZE + SHIFT] += crossNoise;
  return to;
}
