/**
 * The wrapped GP of one scan, extended to amplitude:
 *
 *     phase        = α + β·f + Im g(f) + coupling·Re g(f) + noise
 *     logAmplitude = level + gain·Re g(f) + tilt(f) + noise
 *
 * Echoes arrive after the direct path, so with exponentially distributed delays the complex GP g has
 * E[g(f + Δ)·conj g(f)] = τ²/(1 − iΔ/ℓ) where phase rises with frequency. Without amplitudes this is the
 * phase-only wrapped GP. Given an unwrapping everything is Gaussian, so nothing is sampled.
 */
import { cholesky, inverseDiagonal, solveLower, solveUpper, TURN, zeros } from '@tagrange/model/numerics';
import { NEPERS_PER_DB, RAD_PER_MHZ_PER_M } from '../physics';
import type { Signal } from '../signal';
import { dot, mean } from '../statistics';
import { type Echoes, HALF_BAND_MHZ } from './echoes';
import type { ReadyChannel } from './noise';
import { type Unwrapping, unwrap } from './unwrap';

/** Which unwrappings to look among: the slope's prior about zero, in (rad/MHz)², and how many to keep. */
interface Search {
  slopeVariance: number;
  beamWidth: number;
}

/** Wide enough for 100 m of cable and air. It only serves to rule out aliases of the slope. */
const ANY_SLOPE: Search = { slopeVariance: 1.5 ** 2, beamWidth: 24 };
/** A slope 36 m from the likeliest is its alias on the channel grid. However unlikely, it would wreck a variance. */
const ALIAS_RAD_PER_MHZ = 1.5;
const INTERCEPT_VARIANCE = 1e4;
const LEVEL_VARIANCE = 100;

const workspace = { matrix: new Float64Array(0), holder: null as EchoProcess | null };

function lessMean(values: readonly number[]): number[] {
  const average = mean(values);
  return values.map((value) => value - average);
}

export class EchoProcess {
  /** Best first. */
  readonly unwrappings: Unwrapping[];
  /** log p(amplitudes), to add to an unwrapping's weight. */
  readonly amplitudeLogDensity: number;
  /** The channels whose amplitude is used. */
  private readonly heard: ReadyChannel[];
  private readonly size: number;
  /** From the centre: of each amplitude, then of each phase. */
  private readonly offsetsMhz: Float64Array;
  private readonly centreMhz: number;
  private readonly meanLevel: number;
  /** The slope's and the level's covariances with the data, whitened. */
  private readonly slopeRow: Float64Array;
  private readonly levelRow: Float64Array;

  constructor(
    readonly channels: readonly ReadyChannel[],
    readonly echoes: Echoes,
    useAmplitude: boolean,
    private readonly search: Search = ANY_SLOPE,
  ) {
    this.heard = channels.filter((channel) => useAmplitude && channel.logAmplitude !== null);
    const count = this.heard.length;
    this.centreMhz = mean(channels.map((channel) => channel.frequencyMhz));
    this.meanLevel = count > 0 ? mean(this.heard.map((channel) => channel.logAmplitude ?? 0)) : 0;
    this.size = count + channels.length;
    this.offsetsMhz = zeros(this.size);
    for (let i = 0; i < this.size; i++) {
      this.offsetsMhz[i] = (i < count ? this.heard[i] : channels[i - count]).frequencyMhz - this.centreMhz;
    }
    const { factor } = this;

    const known = zeros(count);
    for (let i = 0; i < count; i++) known[i] = (this.heard[i].logAmplitude ?? 0) - this.meanLevel;
    solveLower(factor, this.size, known);
    this.amplitudeLogDensity = known.reduce(
      (total, value, i) => total - 0.5 * value * value - Math.log(factor[i * this.size + i] * Math.sqrt(TURN)),
      0,
    );
    this.slopeRow = this.whiten(
      'phase',
      (channel) => this.search.slopeVariance * (channel.frequencyMhz - this.centreMhz),
    );
    this.levelRow = this.whiten('amplitude', () => LEVEL_VARIANCE);
    const unwrappings = unwrap(factor, known, channels, search.beamWidth);
    const slopes = unwrappings.map(({ whitened }) => dot(this.slopeRow, whitened));
    this.unwrappings = unwrappings.filter((_, i) => Math.abs(slopes[i] - slopes[0]) < ALIAS_RAD_PER_MHZ);
  }

  /** L⁻¹ times a vector that is zero but for the channels' amplitudes, or their phases. */
  whiten(of: 'amplitude' | 'phase', value: (channel: ReadyChannel) => number): Float64Array {
    const vector = zeros(this.size);
    const channels = of === 'amplitude' ? this.heard : this.channels;
    const start = of === 'amplitude' ? 0 : this.heard.length;
    for (let i = 0; i < channels.length; i++) vector[start + i] = value(channels[i]);
    if (channels.length > 0) solveLower(this.factor, this.size, vector, start);
    return vector;
  }

  /** The likelihood of slope and level under each unwrapping. */
  signals(): Signal[] {
    const slope = this.slopeRow;
    const level = this.levelRow;
    const slopeVariance = this.search.slopeVariance - dot(slope, slope);
    const covariance = -dot(slope, level);
    // Dividing the posterior by the slope's prior is a rank-one update. The level's prior is flat enough to stay.
    const undo = 1 / (this.search.slopeVariance - slopeVariance);
    const toM = (this.search.slopeVariance * undo) / RAD_PER_MHZ_PER_M;
    return this.unwrappings.map(({ whitened }) => {
      const shrunk = dot(slope, whitened);
      return {
        slopeM: shrunk * toM,
        slopeVariance: (slopeVariance * toM) / RAD_PER_MHZ_PER_M,
        levelDb: (this.meanLevel + dot(level, whitened) + covariance * shrunk * undo) / NEPERS_PER_DB,
        levelVariance: (LEVEL_VARIANCE - dot(level, level) + covariance ** 2 * undo) / NEPERS_PER_DB ** 2,
        covariance: (covariance * toM) / NEPERS_PER_DB,
      };
    });
  }

  /** The level by the amplitudes alone. */
  level(): Pick<Signal, 'levelDb' | 'levelVariance'> {
    const level = this.levelRow.subarray(0, this.heard.length);
    return {
      levelDb: (this.meanLevel + dot(level, this.unwrappings[0].whitened)) / NEPERS_PER_DB,
      levelVariance: (LEVEL_VARIANCE - dot(level, level)) / NEPERS_PER_DB ** 2,
    };
  }

  /** The noise-free unwrapped phase at any frequency, under the best unwrapping. */
  phaseAt(frequencyMhz: number): { phaseRad: number; variance: number } {
    const row = zeros(this.size);
    const offsetMhz = frequencyMhz - this.centreMhz;
    this.fillPhaseRow(row, 0, offsetMhz, this.channels.length);
    solveLower(this.factor, this.size, row);
    const variance =
      INTERCEPT_VARIANCE + this.search.slopeVariance * offsetMhz ** 2 + this.echoVariance - dot(row, row);
    return { phaseRad: dot(row, this.unwrappings[0].whitened), variance: Math.max(0, variance) };
  }

  /** How far each phase is from what the others predict, in standard deviations (Rasmussen and Williams, 5.12). */
  leaveOneOut(): { residual: number; precision: number }[] {
    const { factor, size, heard } = this;
    const weights = zeros(size);
    weights.set(this.unwrappings[0].whitened);
    solveUpper(factor, size, weights);
    return inverseDiagonal(factor, size, heard.length).map((precision, i) => ({
      residual: weights[heard.length + i] / Math.sqrt(precision),
      precision,
    }));
  }

  /** Most processes are tried and dropped, so all share one matrix, and one that is asked again factorises again. */
  private get factor(): Float64Array {
    if (workspace.holder !== this) {
      if (workspace.matrix.length < this.size ** 2) workspace.matrix = new Float64Array(this.size ** 2);
      workspace.holder = null;
      this.factorise(workspace.matrix);
      workspace.holder = this;
    }
    return workspace.matrix;
  }

  /** The echoes' part of a phase's variance. */
  private get echoVariance(): number {
    const { power, phaseCoupling } = this.echoes;
    return 0.5 * power * (1 + phaseCoupling * phaseCoupling);
  }

  /** A phase's covariance with every amplitude, then with the first `phases` phases. */
  private fillPhaseRow(into: Float64Array, start: number, offsetMhz: number, phases: number): void {
    const { power, bandwidthMhz, amplitudeGain, phaseCoupling } = this.echoes;
    const { offsetsMhz, echoVariance } = this;
    const count = this.heard.length;
    const perMhz = 1 / bandwidthMhz;
    const shared = 0.5 * power * amplitudeGain;
    for (let j = 0; j < count; j++) {
      const lag = (offsetMhz - offsetsMhz[j]) * perMhz;
      into[start + j] = (shared * (lag + phaseCoupling)) / (1 + lag * lag);
    }
    const trend = this.search.slopeVariance * offsetMhz;
    for (let j = count; j < count + phases; j++) {
      const lag = (offsetMhz - offsetsMhz[j]) * perMhz;
      into[start + j] = INTERCEPT_VARIANCE + trend * offsetsMhz[j] + echoVariance / (1 + lag * lag);
    }
  }

  private fillAmplitudeRows(matrix: Float64Array): void {
    const { power, bandwidthMhz, amplitudeGain, tiltVariance, noiseScale } = this.echoes;
    const { size, heard, offsetsMhz } = this;
    const ramp = lessMean(heard.map((channel) => channel.frequencyMhz / HALF_BAND_MHZ));
    const bow = lessMean(ramp.map((value) => value * value));
    const echoVariance = 0.5 * power * amplitudeGain ** 2;
    const perMhz = 1 / bandwidthMhz;
    for (let i = 0; i < heard.length; i++) {
      for (let j = 0; j <= i; j++) {
        const lag = (offsetsMhz[i] - offsetsMhz[j]) * perMhz;
        const tilt = tiltVariance * (ramp[i] * ramp[j] + bow[i] * bow[j]);
        matrix[i * size + j] = LEVEL_VARIANCE + echoVariance / (1 + lag * lag) + tilt;
      }
      matrix[i * size + i] += noiseScale * heard[i].amplitudeVariance;
    }
  }

  private factorise(matrix: Float64Array): void {
    const { size, heard, channels, offsetsMhz } = this;
    if (heard.length > 0) this.fillAmplitudeRows(matrix);
    for (let i = 0; i < channels.length; i++) {
      const row = heard.length + i;
      this.fillPhaseRow(matrix, row * size, offsetsMhz[row], i + 1);
      matrix[row * size + row] += this.echoes.noiseScale * channels[i].phaseVariance;
    }
    if (!cholesky(matrix, size)) throw new Error("A scan's covariance is not positive definite.");
  }
}
