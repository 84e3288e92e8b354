import type { PhaseRead } from '../read';
import { slopeVarianceOf } from './bank';
import type { Hypothesis } from './hypothesis';
import { pullBack, rowTimes } from './kalman';
import { filled, RATE, SHIFT, SIZE, SLOPE, varianceOf } from './state';

/** What the phase says at one read. Lengths have the reader's sign. */
export interface PhaseSample {
  read: PhaseRead;
  /** The turns are counted without doubt from the read before to this one. */
  held: boolean;
  shiftM: number;
  rateMps: number;
  /** The rate stands clear of zero. */
  moving: boolean;
  /** The distance that the hops mean, cable included. */
  slopeM: number;
  slopeVariance: number;
}

/** In a longer gap, a tag can be put down a whole number of turns away, where its phase is the same. */
export const LONGEST_GAP_S = 2;
const SLOWEST_MPS = 0.015;

/** A hypothesis's own history, oldest first, with each read's state given the later reads too (Bryson and Frazier). */
export function smooth(newest: Hypothesis, addedSlopeVariance: number): PhaseSample[] {
  const samples: PhaseSample[] = [];
  let adjoint = filled(0);
  let slopeVariance = Number.POSITIVE_INFINITY;
  for (let state: Hypothesis | null = newest; state?.parent; state = state.parent) {
    const { mean, covariance, correction, look, move } = state;
    const shiftM = mean[SHIFT] + rowTimes(covariance, SHIFT, adjoint);
    const rateMps = mean[RATE] + rowTimes(covariance, RATE, adjoint);
    const restM = mean[SLOPE] + rowTimes(covariance, SLOPE, adjoint);
    slopeVariance = Math.min(slopeVariance, slopeVarianceOf(state));
    const moving = Math.abs(rateMps) > (state === newest ? Math.sqrt(varianceOf(state, RATE)) : 0) + SLOWEST_MPS;
    samples.push({
      read: look.read,
      held: !move.blind && look.elapsedS < LONGEST_GAP_S,
      shiftM,
      rateMps,
      moving,
      slopeM: shiftM + restM,
      slopeVariance: slopeVariance + addedSlopeVariance,
    });
    if (correction) {
      const surprise = (correction.innovationRad - rowTimes(correction.shared, 0, adjoint)) / correction.variance;
      for (let i = 0; i < SIZE; i++) adjoint[i] += look.weights[i] * surprise;
    }
    adjoint = pullBack(move, adjoint);
    slopeVariance += move.noise[SLOPE];
  }
  return samples.reverse();
}
