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
import { cholesky, solveLower, TURN } from '@tagrange/model/numerics';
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
  private readonly factor: Float64Array;
  private readonly centreMhz: number;
  private readonly meanLevel: number;
  /** The slope's covariance with the data, whitened. */
  private readonly slopeRow: Float64Array;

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
    this.factor = this.factorise();

    const known = this.whiten('amplitude', (channel) => (channel.logAmplitude ?? 0) - this.meanLevel).subarray(
      0,
      count,
    );
    this.amplitudeLogDensity = known.reduce(
      (total, value, i) => total - 0.5 * value ** 2 - Math.log(this.factor[i * this.size + i] * Math.sqrt(TURN)),
      0,
    );
    this.slopeRow = this.whiten(
      'phase',
      (channel) => this.search.slopeVariance * (channel.frequencyMhz - this.centreMhz),
    );
    const unwrappings = unwrap(this.factor, known, channels, search.beamWidth);
    const slopes = unwrappings.map(({ whitened }) => dot(this.slopeRow, whitened));
    this.unwrappings = unwrappings.filter((_, i) => Math.abs(slopes[i] - slopes[0]) < ALIAS_RAD_PER_MHZ);
  }

  /** L⁻¹ times a vector that is zero but for the channels' amplitudes, or their phases. */
  whiten(of: 'amplitude' | 'phase', value: (channel: ReadyChannel) => number): Float64Array {
    const vector = new Float64Array(this.size);
    if (of === 'amplitude') vector.set(this.heard.map(value));
    else vector.set(this.channels.map(value), this.heard.length);
    solveLower(this.factor, this.size, vector);
    return vector;
  }

  /** The likelihood of slope and level under each unwrapping. */
  signals(): Signal[] {
    const slope = this.slopeRow;
    const level = this.whiten('amplitude', () => LEVEL_VARIANCE);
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
    const level = this.whiten('amplitude', () => LEVEL_VARIANCE).subarray(0, this.heard.length);
    return {
      levelDb: (this.meanLevel + dot(level, this.unwrappings[0].whitened)) / NEPERS_PER_DB,
      levelVariance: (LEVEL_VARIANCE - dot(level, level)) / NEPERS_PER_DB ** 2,
    };
  }

  /** The noise-free unwrapped phase at any frequency, under the best unwrapping. */
  phaseAt(frequencyMhz: number): { phaseRad: number; variance: number } {
    const row = new Float64Array(this.size);
    this.fillPhaseRow(row, 0, frequencyMhz, this.channels.length);
    solveLower(this.factor, this.size, row);
    const variance = this.phaseCovariance(frequencyMhz, frequencyMhz) - dot(row, row);
    return { phaseRad: dot(row, this.unwrappings[0].whitened), variance: Math.max(0, variance) };
  }

  private phaseCovariance(aMhz: number, bMhz: number): number {
    const { power, bandwidthMhz, phaseCoupling } = this.echoes;
    const lag = (aMhz - bMhz) / bandwidthMhz;
    const trend = INTERCEPT_VARIANCE + this.search.slopeVariance * (aMhz - this.centreMhz) * (bMhz - this.centreMhz);
    return trend + (0.5 * power * (1 + phaseCoupling * phaseCoupling)) / (1 + lag * lag);
  }

  /** A phase's covariance with every amplitude, then with the first `phases` phases. */
  private fillPhaseRow(into: Float64Array, start: number, frequencyMhz: number, phases: number): void {
    const { power, bandwidthMhz, amplitudeGain, phaseCoupling } = this.echoes;
    const { heard, channels } = this;
    for (let j = 0; j < heard.length; j++) {
      const lag = (frequencyMhz - heard[j].frequencyMhz) / bandwidthMhz;
      into[start + j] = (0.5 * power * amplitudeGain * (lag + phaseCoupling)) / (1 + lag * lag);
    }
    for (let j = 0; j < phases; j++) {
      into[start + heard.length + j] = this.phaseCovariance(frequencyMhz, channels[j].frequencyMhz);
    }
  }

  private factorise(): Float64Array {
    const { power, bandwidthMhz, amplitudeGain, tiltVariance, noiseScale } = this.echoes;
    const { size, heard } = this;
    const matrix = new Float64Array(size * size);
    const ramp = lessMean(heard.map((channel) => channel.frequencyMhz / HALF_BAND_MHZ));
    const bow = lessMean(ramp.map((value) => value * value));
    const echoVariance = 0.5 * power * amplitudeGain ** 2;
    for (const [i, channel] of heard.entries()) {
      for (let j = 0; j <= i; j++) {
        const lag = (channel.frequencyMhz - heard[j].frequencyMhz) / bandwidthMhz;
        const tilt = tiltVariance * (ramp[i] * ramp[j] + bow[i] * bow[j]);
        matrix[i * size + j] = LEVEL_VARIANCE + echoVariance / (1 + lag * lag) + tilt;
      }
      matrix[i * size + i] += noiseScale * channel.amplitudeVariance;
    }
    for (const [i, channel] of this.channels.entries()) {
      const row = heard.length + i;
      this.fillPhaseRow(matrix, row * size, channel.frequencyMhz, i + 1);
      matrix[row * size + row] += noiseScale * channel.phaseVariance;
    }
    if (!cholesky(matrix, size)) throw new Error("A scan's covariance is not positive definite.");
    return matrix;
  }
}
