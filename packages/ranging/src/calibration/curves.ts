/**
 * The upper level of the hierarchy, in closed form: slope and signal level against distance, each a physical
 * law plus a GP, with an offset for each kind and a smaller one for each tag. The two are fitted together, because
 * an echo moves both.
 */
import { cholesky, logDeterminant, solveLower } from '@tagrange/model/numerics';
import { mostProbable, positive } from '../hyperparameters';
import { type Identity, identityOf } from '../kinds/identity';
import type { Kind } from '../kinds/kind-of';
import { TAG_SPREAD } from '../kinds/spread';
import { logDistance } from '../physics';
import type { Signal } from '../signal';
import { dot, mean } from '../statistics';

/** What one tag showed at one distance. A null `epc` is the average tag, which has no offsets. */
export interface CurvePoint extends Signal {
  epc: string | null;
  distanceM: number;
}

/** How some tags differ from one another, as measured elsewhere. All share one unknown constant. */
export type Comparison = (Omit<Signal, 'covariance'> & Pick<CurvePoint, 'epc'>)[];

export interface CurveData {
  points: readonly CurvePoint[];
  comparisons?: readonly Comparison[];
  kinds?: readonly Kind[];
}

const KIND_SETTINGS = {
  kindSlopeM: positive(TAG_SPREAD.kind.slopeM, 1.5, 1.15),
  kindLevelDb: positive(TAG_SPREAD.kind.levelDb, 1.5, 1.15),
};
const SETTINGS = {
  /** How far each curve bends from its law. */
  slopeBendM: positive(0.3, 2.5, 1.4),
  levelBendDb: positive(2, 2.2, 1.4),
  /** In log distance. */
  lengthscale: positive(0.7, 2, 1.4),
  /** Scatter about the curve that no scan's own fit foresees: the paper's σβ. */
  slopeScatterM: positive(0.1, 3, 1.4),
  levelScatterDb: positive(0.8, 2.5, 1.4),
  /** More scatter for each metre of distance, as the direct path fades among the echoes. */
  slopeScatterPerM: positive(0.07, 1.5, 1.4),
  /** The share of a scan's own uncertainty that shows as scatter. Echoes that nearby points share bend the curve. */
  slopeTrust: positive(1, 1.5, 1.15),
  levelTrust: positive(0.9, 1.7, 1.15),
  ...KIND_SETTINGS,
  tagSlopeM: positive(TAG_SPREAD.tag.slopeM, 2, 1.4),
  tagLevelDb: positive(TAG_SPREAD.tag.levelDb, 2, 1.4),
};
export type CurveSettings = Record<keyof typeof SETTINGS, number>;

/** Metres of slope for each metre of distance. Physics says 1, and late echoes add to it. */
export const SLOPE_GAIN = { mean: 1.15, sd: 0.18 };
/** How much that may change past the last point. */
const FAR_GAIN_SD = 0.25;
/** Decibels for each unit of log distance. Free space takes 17.4, and a room gives some back. */
const PATH_LOSS = { mean: -13, sd: 4.5 };
const OFFSET_VARIANCE = 1e4;

type Pair = [slope: number, level: number];

interface Input {
  /** Null for the average tag. */
  identity: Identity | null;
  /** The number of the comparison that it belongs to, or `ON_CURVE`. */
  source: number;
  distanceM: number;
  logDistance: number;
}
const ON_CURVE = -1;

function inputAt(distanceM: number, identity: Identity | null, source: number = ON_CURVE): Input {
  return { identity, source, distanceM, logDistance: logDistance(distanceM) };
}

const inputsOfData = new WeakMap<CurveData, Input[]>();

/** A search tries many settings on the same data, whose EPCs need decoding only once. */
function inputsOf(data: CurveData): Input[] {
  const { points, comparisons = [], kinds } = data;
  const identify = (epc: string | null): Identity | null => (epc === null ? null : identityOf(epc, kinds));
  const inputs = inputsOfData.get(data) ?? [
    ...points.map(({ distanceM, epc }) => inputAt(distanceM, identify(epc))),
    ...comparisons.flatMap((tags, source) => tags.map(({ epc }) => inputAt(0, identify(epc), source))),
  ];
  inputsOfData.set(data, inputs);
  return inputs;
}

export class Curves {
  readonly logLikelihood: number;
  private readonly inputs: Input[];
  private readonly size: number;
  private readonly factor: Float64Array;
  private readonly whitened: Float64Array;
  private readonly offsets: Pair;
  private readonly farthestM: number;

  static readonly typical: CurveSettings = mostProbable(SETTINGS, () => 0);

  static learn(data: CurveData): Curves {
    return new Curves(
      data,
      mostProbable(SETTINGS, (settings) => new Curves(data, settings).logLikelihood),
    );
  }

  /** The settings, with the spread of kinds learned again. */
  static learnSpread(data: CurveData, settings: CurveSettings): CurveSettings {
    const spread = mostProbable(KIND_SETTINGS, (tried) => new Curves(data, { ...settings, ...tried }).logLikelihood);
    return { ...settings, ...spread };
  }

  constructor(
    data: CurveData,
    readonly settings: CurveSettings,
  ) {
    const { points } = data;
    const compared = data.comparisons?.flat() ?? [];
    this.inputs = inputsOf(data);
    this.farthestM = Math.max(...points.map(({ distanceM }) => distanceM));
    const slopes = points.map((point) => point.slopeM - SLOPE_GAIN.mean * point.distanceM);
    const levels = points.map((point) => point.levelDb - PATH_LOSS.mean * logDistance(point.distanceM));
    this.offsets = [mean(slopes), mean(levels)];
    this.size = 2 * this.inputs.length;
    this.factor = this.factorise([
      ...points.map((point) => {
        const noise = this.scattered(point);
        return { ...noise, slopeVariance: noise.slopeVariance + this.farScatter(point.distanceM) };
      }),
      ...compared.map((tag) => ({ ...tag, covariance: 0 })),
    ]);
    this.whitened = Float64Array.from([
      ...slopes.map((value) => value - this.offsets[0]),
      ...compared.map(({ slopeM }) => slopeM),
      ...levels.map((value) => value - this.offsets[1]),
      ...compared.map(({ levelDb }) => levelDb),
    ]);
    solveLower(this.factor, this.size, this.whitened);
    this.logLikelihood = -0.5 * (dot(this.whitened, this.whitened) + logDeterminant(this.factor, this.size));
  }

  /** The part of an identity that measured scans share. All tags with the same part have the same curves. */
  known({ epc, kind }: Identity): Identity {
    return {
      epc: this.inputs.some(({ identity }) => identity?.epc === epc) ? epc : null,
      kind: this.inputs.some(({ identity }) => identity?.kind === kind) ? kind : null,
    };
  }

  /** A tag's curves at a distance, with all of the uncertainty that depends on the distance and not on the scan. */
  at(distanceM: number, identity: Identity | null): Signal {
    const input = inputAt(distanceM, identity);
    const found = this.predict((other) => this.kernel(input, other), this.kernel(input, input));
    // Echoes take over from the direct path with distance, so past the last point the laws may change again.
    const beyondM = Math.max(0, distanceM - this.farthestM);
    const beyond = Math.max(0, input.logDistance - logDistance(this.farthestM));
    return {
      slopeM: this.offsets[0] + SLOPE_GAIN.mean * distanceM + found.slopeM,
      levelDb: this.offsets[1] + PATH_LOSS.mean * input.logDistance + found.levelDb,
      slopeVariance: found.slopeVariance + this.farScatter(distanceM) + (FAR_GAIN_SD * beyondM) ** 2,
      levelVariance: found.levelVariance + (PATH_LOSS.sd * beyond) ** 2,
      covariance: found.covariance,
    };
  }

  /** How far one tag's curves lie above another's. */
  difference(one: Identity, base: Identity): Signal {
    const apart = (other: Identity | null): Pair => {
      const [a, b] = [this.tagKernel(one, other), this.tagKernel(base, other)];
      return [a[0] - b[0], a[1] - b[1]];
    };
    const [a, b] = [apart(one), apart(base)];
    return this.predict(({ identity }) => apart(identity), [a[0] - b[0], a[1] - b[1]]);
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

  private farScatter(distanceM: number): number {
    return (this.settings.slopeScatterPerM * distanceM) ** 2;
  }

  /** The posterior of a quantity of mean zero, from its covariance with each input and its prior variance. */
  private predict(covarianceWith: (input: Input) => Pair, prior: Pair): Signal {
    const count = this.inputs.length;
    const slope = new Float64Array(this.size);
    const level = new Float64Array(this.size);
    for (const [i, input] of this.inputs.entries()) [slope[i], level[count + i]] = covarianceWith(input);
    solveLower(this.factor, this.size, slope);
    solveLower(this.factor, this.size, level);
    return {
      slopeM: dot(slope, this.whitened),
      levelDb: dot(level, this.whitened),
      slopeVariance: prior[0] - dot(slope, slope),
      levelVariance: prior[1] - dot(level, level),
      covariance: -dot(slope, level),
    };
  }

  private tagKernel(a: Identity | null, b: Identity | null): Pair {
    if (!a || !b || a.kind !== b.kind) return [0, 0];
    const { kindSlopeM, kindLevelDb, tagSlopeM, tagLevelDb } = this.settings;
    const sameTag = a.epc === b.epc ? 1 : 0;
    return [kindSlopeM ** 2 + sameTag * tagSlopeM ** 2, kindLevelDb ** 2 + sameTag * tagLevelDb ** 2];
  }

  private kernel(a: Input, b: Input): Pair {
    const pair = this.tagKernel(a.identity, b.identity);
    if (a.source !== b.source) return pair;
    pair[0] += OFFSET_VARIANCE;
    pair[1] += OFFSET_VARIANCE;
    if (a.source !== ON_CURVE) return pair;
    const { slopeBendM, levelBendDb, lengthscale } = this.settings;
    // Matérn 5/2.
    const lag = (Math.sqrt(5) * Math.abs(a.logDistance - b.logDistance)) / lengthscale;
    const bend = (1 + lag + (lag * lag) / 3) * Math.exp(-lag);
    pair[0] += SLOPE_GAIN.sd ** 2 * a.distanceM * b.distanceM + slopeBendM ** 2 * bend;
    pair[1] += PATH_LOSS.sd ** 2 * a.logDistance * b.logDistance + levelBendDb ** 2 * bend;
    return pair;
  }

  private factorise(noises: readonly Signal[]): Float64Array {
    const { size, inputs } = this;
    const count = inputs.length;
    const matrix = new Float64Array(size * size);
    for (const [i, noise] of noises.entries()) {
      const [slopeRow, levelRow] = [i * size, (count + i) * size];
      for (let j = 0; j <= i; j++)
        [matrix[slopeRow + j], matrix[levelRow + count + j]] = this.kernel(inputs[i], inputs[j]);
      matrix[slopeRow + i] += noise.slopeVariance;
      matrix[levelRow + count + i] += noise.levelVariance;
      matrix[levelRow + i] = noise.covariance;
    }
    if (!cholesky(matrix, size)) throw new Error("The calibration's covariance is not positive definite.");
    return matrix;
  }
}
