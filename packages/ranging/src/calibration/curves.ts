/**
 * The upper level of the hierarchy, in closed form: slope and signal level against distance, each a physical
 * law plus a GP, with an offset for each tag. The two are fitted together, because an echo moves both.
 */
import { cholesky, logDeterminant, solveLower } from '@tagrange/model/numerics';
import { mostProbable, positive } from '../hyperparameters';
import { logDistance } from '../physics';
import type { Signal } from '../signal';
import { dot, mean } from '../statistics';

/** What one tag showed at one distance. */
export interface CurvePoint extends Signal {
  epc: string;
  distanceM: number;
}

const SETTINGS = {
  /** How far each curve bends from its law. */
  slopeBendM: positive(0.3, 2.5, 1.4),
  levelBendDb: positive(2, 2.2, 1.4),
  /** In log distance. */
  lengthscale: positive(0.5, 2, 1.4),
  /** Scatter about the curve that no scan's own fit foresees: the paper's σβ. */
  slopeScatterM: positive(0.15, 3, 1.4),
  levelScatterDb: positive(0.8, 2.5, 1.4),
  /** The share of a scan's own uncertainty that shows as scatter. Echoes that nearby points share bend the curve. */
  slopeTrust: positive(1, 1.5, 1.15),
  levelTrust: positive(1, 1.7, 1.15),
  /** How tags, and what they are stuck to, differ. */
  tagSlopeM: positive(0.1, 2.5, 1.4),
  tagLevelDb: positive(2, 2, 1.4),
};
export type CurveSettings = Record<keyof typeof SETTINGS, number>;

/** Metres of slope for each metre of distance. Physics says 1, and late echoes add to it. */
export const SLOPE_GAIN = { mean: 1.1, sd: 0.25 };
/** Decibels for each unit of log distance. Free space takes 17.4, and a room gives some back. */
const PATH_LOSS = { mean: -13, sd: 4.5 };
const OFFSET_VARIANCE = 1e4;

interface Input {
  distanceM: number;
  logDistance: number;
  epc: string | null;
}

export class Curves {
  readonly logLikelihood: number;
  private readonly inputs: Input[];
  private readonly size: number;
  private readonly factor: Float64Array;
  private readonly whitened: Float64Array;
  private readonly offsets: [number, number];

  static readonly typical: CurveSettings = mostProbable(SETTINGS, () => 0);

  static learn(points: readonly CurvePoint[]): Curves {
    return new Curves(
      points,
      mostProbable(SETTINGS, (settings) => new Curves(points, settings).logLikelihood),
    );
  }

  constructor(
    readonly points: readonly CurvePoint[],
    readonly settings: CurveSettings,
  ) {
    this.inputs = points.map(({ distanceM, epc }) => ({ distanceM, epc, logDistance: logDistance(distanceM) }));
    const slopes = points.map((point) => point.slopeM - SLOPE_GAIN.mean * point.distanceM);
    const levels = points.map((point) => point.levelDb - PATH_LOSS.mean * logDistance(point.distanceM));
    this.offsets = [mean(slopes), mean(levels)];
    this.size = 2 * points.length;
    this.factor = this.factorise();
    this.whitened = Float64Array.from([
      ...slopes.map((value) => value - this.offsets[0]),
      ...levels.map((value) => value - this.offsets[1]),
    ]);
    solveLower(this.factor, this.size, this.whitened);
    this.logLikelihood = -0.5 * (dot(this.whitened, this.whitened) + logDeterminant(this.factor, this.size));
  }

  /** The curves at a distance, with their own uncertainty alone. A null `epc` is a tag never seen. */
  at(distanceM: number, epc: string | null): Signal {
    const input = { distanceM, epc, logDistance: logDistance(distanceM) };
    const count = this.inputs.length;
    const slope = new Float64Array(this.size);
    const level = new Float64Array(this.size);
    for (const [i, other] of this.inputs.entries()) [slope[i], level[count + i]] = this.kernel(input, other);
    solveLower(this.factor, this.size, slope);
    solveLower(this.factor, this.size, level);
    const prior = this.kernel(input, input);
    return {
      slopeM: this.offsets[0] + SLOPE_GAIN.mean * distanceM + dot(slope, this.whitened),
      levelDb: this.offsets[1] + PATH_LOSS.mean * input.logDistance + dot(level, this.whitened),
      slopeVariance: prior[0] - dot(slope, slope),
      levelVariance: prior[1] - dot(level, level),
      covariance: -dot(slope, level),
    };
  }

  /** A scan's signal, with the covariance by which it strays from the curves. `centre` is its mixture's mean. */
  scattered(signal: Signal, centre: Signal = signal): Signal {
    const { slopeTrust, levelTrust, slopeScatterM, levelScatterDb } = this.settings;
    return {
      slopeM: centre.slopeM + slopeTrust * (signal.slopeM - centre.slopeM),
      levelDb: centre.levelDb + levelTrust * (signal.levelDb - centre.levelDb),
      slopeVariance: slopeTrust ** 2 * signal.slopeVariance + slopeScatterM ** 2,
      levelVariance: levelTrust ** 2 * signal.levelVariance + levelScatterDb ** 2,
      covariance: slopeTrust * levelTrust * signal.covariance,
    };
  }

  private kernel(a: Input, b: Input): [slope: number, level: number] {
    const { slopeBendM, levelBendDb, lengthscale, tagSlopeM, tagLevelDb } = this.settings;
    // Matérn 5/2.
    const lag = (Math.sqrt(5) * Math.abs(a.logDistance - b.logDistance)) / lengthscale;
    const bend = (1 + lag + (lag * lag) / 3) * Math.exp(-lag);
    const sameTag = a.epc === b.epc ? 1 : 0;
    return [
      OFFSET_VARIANCE +
        SLOPE_GAIN.sd ** 2 * a.distanceM * b.distanceM +
        slopeBendM ** 2 * bend +
        tagSlopeM ** 2 * sameTag,
      OFFSET_VARIANCE +
        PATH_LOSS.sd ** 2 * a.logDistance * b.logDistance +
        levelBendDb ** 2 * bend +
        tagLevelDb ** 2 * sameTag,
    ];
  }

  private factorise(): Float64Array {
    const { size, inputs } = this;
    const count = inputs.length;
    const matrix = new Float64Array(size * size);
    for (let i = 0; i < count; i++) {
      const [slopeRow, levelRow] = [i * size, (count + i) * size];
      for (let j = 0; j <= i; j++)
        [matrix[slopeRow + j], matrix[levelRow + count + j]] = this.kernel(inputs[i], inputs[j]);
      const noise = this.scattered(this.points[i]);
      matrix[slopeRow + i] += noise.slopeVariance;
      matrix[levelRow + count + i] += noise.levelVariance;
      matrix[levelRow + i] = noise.covariance;
    }
    if (!cholesky(matrix, size)) throw new Error("The calibration's covariance is not positive definite.");
    return matrix;
  }
}
