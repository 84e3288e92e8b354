/** The Kalman filter's steps, written out for a transition that is diagonal but for the coasting. */
import type { Move } from './gaits';
import { type Gaussian, RATE, SHIFT, SIZE } from './state';

export interface Forecast {
  phaseRad: number;
  /** Without the read's own noise. */
  variance: number;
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
export function forecasts(from: Gaussian, moves: readonly Move[], weights: readonly number[]): Forecast[] {
  let known: { move: Move; phaseRad: number; variance: number } | undefined;
  return moves.map((move) => {
    if (known?.move.keep !== move.keep) {
      const pulled = pullBack(move, weights);
      let variance = 0;
      for (let i = 0; i < SIZE; i++) variance += pulled[i] * rowTimes(from.covariance, i, pulled);
      known = { move, phaseRad: rowTimes(from.mean, 0, pulled), variance };
    }
    let { variance } = known;
    for (let i = 0; i < SIZE; i++) variance += move.noise[i] * weights[i] * weights[i];
    return { phaseRad: known.phaseRad, variance };
  });
}

export function predict(from: Gaussian, { keep, coastS, noise, crossNoise }: Move): Gaussian {
  const mean = from.mean.slice();
  const covariance = from.covariance.slice();
  mean[SHIFT] += coastS * mean[RATE];
  for (let j = 0; j < SIZE; j++) covariance[SHIFT * SIZE + j] += coastS * covariance[RATE * SIZE + j];
  for (let i = 0; i < SIZE; i++) covariance[i * SIZE + SHIFT] += coastS * covariance[i * SIZE + RATE];
  for (let i = 0; i < SIZE; i++) {
    const kept = keep[i];
    mean[i] *= kept;
    for (let j = 0, at = i * SIZE; j < SIZE; j++, at++) covariance[at] *= kept * keep[j];
    covariance[i * SIZE + i] += noise[i];
  }
  covariance[SHIFT * SIZE + RATE] += crossNoise;
  covariance[RATE * SIZE + SHIFT] += crossNoise;
  return { mean, covariance };
}

/** Takes in a read, in place. Returns the covariance that the state had with it. */
export function correct(
  { mean, covariance }: Gaussian,
  weights: readonly number[],
  innovationRad: number,
  variance: number,
): number[] {
  const shared = mean.slice();
  for (let i = 0; i < SIZE; i++) shared[i] = rowTimes(covariance, i, weights);
  const precision = 1 / variance;
  for (let i = 0; i < SIZE; i++) {
    const own = shared[i];
    mean[i] += own * innovationRad * precision;
    for (let j = 0, at = i * SIZE; j < SIZE; j++, at++) covariance[at] -= own * shared[j] * precision;
  }
  return shared;
}
