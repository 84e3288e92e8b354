import { Curves } from './latent/curves';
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
const NOISE_SAMPLES = 20_000;

/** Turns draws of the curve into predictions. */
export class Predictor {
  /** The mean square of the noise on the circle, where even a Student t with no variance has one. */
  private readonly noiseVariance: number;
  private readonly curves: Curves;
  /** Whole turns to take from each draw, since chains need not agree on where to start counting. */
  private readonly surplusTurns: Float64Array;
  private readonly turns: Float64Array;
  private readonly wrapNumbers: CurveDraw['wrapNumber'][];

  constructor(
    private readonly draws: CurveDraw[],
    /** False for a method that does not know that y is an angle. */
    private readonly isCircular: boolean,
    random: Random,
  ) {
    this.curves = new Curves(draws);
    this.turns = new Float64Array(draws.length);
    this.wrapNumbers = draws.map(({ wrapNumber }) => wrapNumber);
    const starts = this.curves.at(0, () => random.normal());
    const anchor = wrap(circularMean(starts));
    this.surplusTurns = starts.map((start) => (isCircular ? Math.round((start - anchor) / TURN) : 0));
    let squares = 0;
    for (let i = 0; i < NOISE_SAMPLES; i++) squares += centred(drawNoise(draws[i % draws.length], random)) ** 2;
    this.noiseVariance = squares / NOISE_SAMPLES;
  }

  predict(input: number, random: Random): Omit<Prediction, 'x'> {
    const values = this.curves.at(input, () => random.normal());
    const { turns } = this;
    for (let n = 0; n < values.length; n++) {
      const wrapNumber = this.wrapNumbers[n];
      turns[n] = (wrapNumber === undefined ? Math.floor(values[n] / TURN) : wrapNumber(input)) - this.surplusTurns[n];
      values[n] -= TURN * this.surplusTurns[n];
    }
    const latent = { mean: meanOf(values), sd: Math.sqrt(varianceOf(values)) };
    // Where the draws keep close together, their mean is their mean direction, and far cheaper.
    const isSpread = this.isCircular && latent.sd > 0.5;
    const mean = isSpread ? circularMean(values) : latent.mean;
    const variance = isSpread ? meanOf(values.map((value) => centred(value - mean) ** 2)) : latent.sd ** 2;
    return {
      mean: wrap(mean),
      sd: Math.sqrt(Math.min(UNIFORM_VARIANCE, variance + this.noiseVariance)),
      curveSd: Math.sqrt(Math.min(UNIFORM_VARIANCE, variance)),
      latent,
      wrapNumber: { mean: meanOf(turns), variance: varianceOf(turns) },
    };
  }

  sample(inputs: number[], { joint = true, noise = true }: SampleOptions, random: Random): Float64Array[] {
    const rows = this.draws.map(() => new Float64Array(inputs.length));
    const shocks = this.draws.map(() => new Map<number, number>());
    const shock = (n: number, bump: number): number => {
      const value = shocks[n].get(bump) ?? random.normal();
      shocks[n].set(bump, value);
      return value;
    };
    for (const [i, input] of inputs.entries()) {
      const values = this.curves.at(input, shock);
      for (let row = 0; row < rows.length; row++) {
        const n = joint ? row : random.below(rows.length);
        rows[row][i] = wrap(values[n] + (noise ? drawNoise(this.draws[n], random) : 0));
      }
    }
    return rows;
  }
}

function drawNoise({ parameters: { noise, dof, nugget } }: CurveDraw, random: Random): number {
  return noise * random.student(dof) + (nugget > 0 ? nugget * random.student(OFFSET_DOF) : 0);
}
