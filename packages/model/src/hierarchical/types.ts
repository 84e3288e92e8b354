import type { RunOptions } from '../run';
import type { Summary } from '../summary';

/** One series of angles `y` (radians) against `x`, recorded at the level `at` (a distance, say; 0 or more). */
export interface Group {
  at: number;
  x: ArrayLike<number>;
  y: ArrayLike<number>;
}

export interface HierarchicalOptions extends RunOptions {
  /** The model of each group. Default `wgp`. */
  lowerLevel?: 'wgp' | 'coupled';
  /** Whether y rises or falls with x. Default: as in most groups. */
  sign?: 1 | -1;
  /** Prior belief about how fast the slope's size grows with `at`, in the data's units. Default: vague. */
  gain?: { mean: number; sd: number };
}

/** The slope expected at one level, ±e^δ(at), in radians per unit of x and with the data's sign. */
export interface CurvePoint {
  at: number;
  mean: number;
  sd: number;
  /** The curve's 95% band. */
  interval: [number, number];
  /** The spread of a new group's slope: the curve's own, and the scatter of slopes about it. */
  predictiveSd: number;
}

export interface HierarchicalFit {
  sign: 1 | -1;
  /** One for each group, in the order given, in radians per unit of x. */
  slopes: Summary[];
  /** The standard deviation of slopes about the curve (σβ). */
  scatter: Summary;
  curve(at: ArrayLike<number>): CurvePoint[];
  /** The worst among the slopes, the scatter and the curve at each group. */
  rhat: number;
  /** Reasons to doubt the fit, as sentences. */
  warnings: string[];
}
