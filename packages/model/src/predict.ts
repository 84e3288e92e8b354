import { bump, bumpPosition, REACH } from './latent/basis';
import { centred, circularMean, TURN, wrap } from './numerics/angles';
import { meanOf, varianceOf } from './numerics/moments';
import type { Random } from './numerics/random';
import type { CurveDraw } from './sampler';
import { OFFSET_DOF } from './steps/offsets';

/** The fit at one input, in radians. */
export interface Prediction {
  x: number;
  /** The mean direction, in [0, 2π). */
  mean: number;
  /** How far a new observation falls from the mean, noise included. At most π/√3, when any angle is as likely. */
  sd: number;
  /** The same for the curve itself, without noise. */
  curveSd: number;
  /** The unwrapped curve, Z. It starts in [0, 2π) at the smallest x of the data. */
  latent: { mean: number; sd: number };
  /** The whole turns that Z has made, K. */
  wrapNumber: { mean: number; variance: number };
}

export interface SampleOptions {
  /** Whether each row is one whole curve, or each of its values is drawn on its own. Default true. */
  joint?: boolean;
  /** Whether to draw new observations, or the curve alone. Default true. */
  noise?: boolean;
}

const UNIFORM_VARIANCE = Math.PI ** 2 / 3;
const NOISE_SAMPLES = 40_000;
const WINDOW = Math.ceil(2 * REACH);

/** The posterior of the curve, as draws that can be read at any input. */
export class Curves {
  private readonly byLengthscale = new Map<number, number[]>();
  private readonly heights = new Float64Array(WINDOW);
  /** Whole turns to take from each draw, since chains need not agree on where to start counting. */
  private readonly surplusTurns: Float64Array;

  constructor(
    private readonly draws: CurveDraw[],
    /** False for a method that does not know that y is an angle. */
    private readonly isCircular: boolean,
    random: Random,
  ) {
    for (const [n, { lengthscale }] of draws.entries()) {
      this.byLengthscale.set(lengthscale, [...(this.byLengthscale.get(lengthscale) ?? []), n]);
    }
    this.surplusTurns = new Float64Array(draws.length);
    const starts = this.at(0, () => random.normal());
    const anchor = wrap(circularMean(starts));
    if (isCircular) this.surplusTurns = starts.map((start) => Math.round((start - anchor) / TURN));
  }

  /** Each draw's Z. Beyond the data, `shock` gives the standard normal weight of a bump that no input reached. */
  private at(input: number, shock: (draw: number, bump: number) => number): Float64Array {
    const { heights } = this;
    const values = new Float64Array(this.draws.length);
    const isOutside = input < 0 || input > 1;
    for (const [lengthscale, members] of this.byLengthscale) {
      const position = bumpPosition(lengthscale, input);
      const first = Math.ceil(position - REACH);
      for (let k = 0; k < WINDOW; k++) heights[k] = bump(position - first - k);
      for (const n of members) {
        const { intercept, slope, amplitude, weights } = this.draws[n];
        let value = intercept + slope * input - TURN * this.surplusTurns[n];
        for (let k = 0, index = first; k < WINDOW; k++, index++) {
          if (index >= 0 && index < weights.length) value += heights[k] * weights[index];
          else if (isOutside) value += heights[k] * amplitude * shock(n, index);
        }
        values[n] = value;
      }
    }
    return values;
  }

  sample(inputs: number[], { joint = true, noise = true }: SampleOptions, random: Random): Float64Array[] {
    const rows = this.draws.map(() => new Float64Array(inputs.length));
    const shocks = this.draws.map(() => new Map<number, number>());
    const shock = (n: number, index: number): number => {
      const value = shocks[n].get(index) ?? random.normal();
      shocks[n].set(index, value);
      return value;
    };
    for (const [i, input] of inputs.entries()) {
      const values = this.at(input, shock);
      for (let row = 0; row < rows.length; row++) {
        const n = joint ? row : random.below(rows.length);
        rows[row][i] = wrap(values[n] + (noise ? drawNoise(this.draws[n], random) : 0));
      }
    }
    return rows;
  }

  /** The mean square of the noise on the circle, where even a Student t with no variance has one. */
  noiseVariance(random: Random): number {
    const errors = new Float64Array(NOISE_SAMPLES).map((_, i) => drawNoise(this.draws[i % this.draws.length], random));
    return meanOf(errors.map((error) => centred(error) ** 2));
  }

  summarise(input: number, noiseVariance: number, random: Random): Omit<Prediction, 'x'> {
    const values = this.at(input, () => random.normal());
    const latent = { mean: meanOf(values), sd: Math.sqrt(varianceOf(values)) };
    // Where the draws keep close together, their mean is their mean direction, and far cheaper.
    const mean = this.isCircular && latent.sd > 0.5 ? circularMean(values) : latent.mean;
    let squares = 0;
    const turns = new Float64Array(values.length);
    for (let n = 0; n < values.length; n++) {
      const { wrapNumber } = this.draws[n];
      const deviation = centred(values[n] - mean);
      squares += deviation * deviation;
      turns[n] = wrapNumber ? wrapNumber(input) - this.surplusTurns[n] : Math.floor(values[n] / TURN);
    }
    const curveVariance = Math.min(UNIFORM_VARIANCE, squares / values.length);
    return {
      mean: wrap(mean),
      sd: Math.sqrt(Math.min(UNIFORM_VARIANCE, curveVariance + noiseVariance)),
      curveSd: Math.sqrt(curveVariance),
      latent,
      wrapNumber: { mean: meanOf(turns), variance: varianceOf(turns) },
    };
  }
}

function drawNoise({ noise, dof, nugget }: CurveDraw, random: Random): number {
  return noise * random.student(dof) + (nugget > 0 ? nugget * random.student(OFFSET_DOF) : 0);
}
