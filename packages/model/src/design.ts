import { circularMean } from './numerics/angles';

/** Angles `y`, in radians, against inputs `x`, in any order and on any scale. Inputs may repeat. */
export interface AngularData {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
}

/** The range of x that the priors see as [0, 1]. */
export interface Range {
  origin: number;
  span: number;
}

/** Observations gathered by distinct input, so that the curve's cost does not grow with replicates. */
export interface Design {
  /** Distinct, ascending, and scaled to [0, 1]. */
  inputs: Float64Array;
  /** Input j owns the observations from starts[j] up to starts[j + 1]. */
  starts: Int32Array;
  observed: Float64Array;
}

export function checkFinite(name: string, values: ArrayLike<number>): void {
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) throw new RangeError(`${name}[${i}] is ${values[i]}. Give finite numbers only.`);
  }
}

export function checkData({ x, y }: AngularData): void {
  if (x.length !== y.length) throw new RangeError(`x has ${x.length} values and y has ${y.length}. They must pair up.`);
  if (x.length === 0) throw new RangeError('There are no observations to fit.');
  checkFinite('x', x);
  checkFinite('y', y);
}

export function rangeOf(series: ArrayLike<number>[]): Range {
  let low = Number.POSITIVE_INFINITY;
  let high = Number.NEGATIVE_INFINITY;
  for (const x of series) {
    for (let i = 0; i < x.length; i++) {
      low = Math.min(low, x[i]);
      high = Math.max(high, x[i]);
    }
  }
  const span = high - low || 1;
  if (span > 1e300 || span < 1e-300) throw new RangeError(`x runs from ${low} to ${high}. Rescale it nearer to 1.`);
  return { origin: low, span };
}

/** The order of the rows does not affect the result. */
export function gather({ x, y }: AngularData, { origin, span }: Range): Design {
  const order = Array.from(x, (_, i) => i).sort((a, b) => x[a] - x[b] || y[a] - y[b]);
  const scaled = order.map((i) => (x[i] - origin) / span);
  const starts = scaled.flatMap((input, i) => (input === scaled[i - 1] ? [] : [i]));
  return {
    inputs: Float64Array.from(starts, (i) => scaled[i]),
    starts: Int32Array.from([...starts, order.length]),
    observed: Float64Array.from(order, (i) => y[i]),
  };
}

/** One observation for each input: its mean direction. */
export function meanDirections({ inputs, starts, observed }: Design): Design {
  return {
    inputs,
    starts: starts.map((_, j) => j),
    observed: inputs.map((_, j) => circularMean(observed.subarray(starts[j], starts[j + 1]))),
  };
}

/** The distances between neighbouring inputs. */
export function gapsOf(inputs: Float64Array): Float64Array {
  return inputs.subarray(1).map((input, j) => input - inputs[j]);
}
