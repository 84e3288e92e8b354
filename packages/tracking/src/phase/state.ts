/**
 * The wrapped GP over time and frequency, in state-space form. A read's unwrapped phase is
 *
 *     (4π/c)·[f·shift + (f − f₀)·slope] + echoes(f) + noise.
 *
 * Shift, rate and slope keep the reader's sign. `shift + slope` is the distance that a still scan's slope would mean,
 * cable included. The echoes are a GP over frequency that the tag leaves behind as it travels.
 */
export const SHIFT = 0;
export const RATE = 1;
export const SLOPE = 2;
/** The part of the echoes that is drawn afresh at every hop. */
export const DWELL = 3;
/** The part that all channels share. Pairs of cosine and sine weights follow it. */
export const ECHO = 4;

/** The ripples repeat over this span, which is wider than any band. */
export const ECHO_PERIOD_MHZ = 40;
/** Each ripple's share of the echoes' variance, slowest first. Late echoes are weak. */
const RIPPLE_SHARES = [0.45, 0.27, 0.15, 0.08];
export const ECHO_SHARES = [1, ...RIPPLE_SHARES.flatMap((share) => [share, share])];
export const SIZE = ECHO + ECHO_SHARES.length;

export interface Gaussian {
  mean: number[];
  /** Only the rows of shift, rate and slope, which are all that merging and smoothing need. */
  covariance: number[];
}

export const KEPT_ROWS = 3;

export function varianceOf({ covariance }: Gaussian, index: number): number {
  return covariance[index * SIZE + index];
}

/** Arrays that start out holding whole numbers are stored in another way, which slows every loop that meets both. */
const DOUBLES = Array.from({ length: SIZE * SIZE }, () => 0.5);

export function filled(value: number, length: number = SIZE): number[] {
  const values = DOUBLES.slice(0, length);
  for (let i = 0; i < length; i++) values[i] = value;
  return values;
}
