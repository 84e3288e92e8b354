/** A probability distribution over distance, in cells that need not be equal. */
import type { Interval, Posterior } from '@tagrange/contract';
import { fromLogDistance, logDistance } from '../physics';
import { sum } from '../statistics';

const LOG_CELLS = 400;
const POSTERIOR_CELLS = 300;
/** The mass that `posterior` may leave out at each end. */
const TAIL = 5e-5;

/** Cell edges from 0 to `farthestM`, finest near the antenna, where distances are known best. */
export function logEdges(farthestM: number, cells: number = LOG_CELLS): Float64Array {
  return Float64Array.from({ length: cells + 1 }, (_, i) => fromLogDistance((logDistance(farthestM) * i) / cells));
}

/** Reads y off a rising polyline. */
function interpolate(xs: Float64Array, ys: Float64Array, x: number): number {
  let [low, high] = [0, xs.length - 1];
  if (x <= xs[low]) return ys[low];
  if (x >= xs[high]) return ys[high];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (xs[middle] < x) low = middle;
    else high = middle;
  }
  return ys[low] + ((ys[high] - ys[low]) * (x - xs[low])) / (xs[high] - xs[low]);
}

const knownWidths = new WeakMap<Float64Array, Float64Array>();

/** Of the cell below each edge. All the beliefs of one calibration share their edges. */
function widthsOf(edgesM: Float64Array): Float64Array {
  const widthsM = knownWidths.get(edgesM) ?? edgesM.map((edge, i) => (i > 0 ? edge - edgesM[i - 1] : edgesM[1] - edge));
  knownWidths.set(edgesM, widthsM);
  return widthsM;
}

export class Belief {
  /** The probability below each edge. */
  private readonly cumulative: Float64Array;

  /** The masses, one fewer than the edges, may be on any scale. */
  constructor(
    readonly edgesM: Float64Array,
    masses: Float64Array,
  ) {
    this.cumulative = new Float64Array(edgesM.length);
    for (let i = 0; i < masses.length; i++) this.cumulative[i + 1] = this.cumulative[i] + masses[i];
    const total = this.cumulative[masses.length];
    for (let i = 1; i <= masses.length; i++) this.cumulative[i] /= total;
  }

  between(lowM: number, highM: number): number {
    return interpolate(this.edgesM, this.cumulative, highM) - interpolate(this.edgesM, this.cumulative, lowM);
  }

  quantile(probability: number): number {
    return interpolate(this.cumulative, this.edgesM, probability);
  }

  /** The log density near a tape-measured distance, with a floor so that no one scan decides a comparison. */
  logScore(distanceM: number): number {
    const TAPE_M = 0.002;
    return Math.log(this.between(distanceM - TAPE_M, distanceM + TAPE_M) / (2 * TAPE_M) + 1e-3);
  }

  /** The shortest 95% interval, which unlike the central one can reach down to the antenna. */
  interval(): Interval {
    let shortest: Interval = [0, this.quantile(0.95)];
    for (let below = 0.001; below < 0.05; below += 0.001) {
      const [low, high] = [this.quantile(below), this.quantile(below + 0.95)];
      if (high - low < shortest[1] - shortest[0]) shortest = [low, high];
    }
    return shortest;
  }

  posterior(): Posterior {
    const [lowM, highM] = [this.quantile(TAIL), this.quantile(1 - TAIL)];
    const stepM = (highM - lowM) / POSTERIOR_CELLS;
    const widthsM = widthsOf(this.edgesM);
    // Averaging over at least one of our own cells joins their densities by lines, and not by steps.
    const densities = Array.from({ length: POSTERIOR_CELLS }, (_, i) => {
      const atM = lowM + (i + 0.5) * stepM;
      const halfM = Math.max(stepM, interpolate(this.edgesM, widthsM, atM)) / 2;
      const fromM = Math.max(0, atM - halfM);
      return this.between(fromM, atM + halfM) / (atM + halfM - fromM);
    });
    const total = sum(densities);
    return {
      startM: lowM + stepM / 2,
      stepM,
      mass: densities.map((density) => Math.fround(density / total)),
    };
  }
}
