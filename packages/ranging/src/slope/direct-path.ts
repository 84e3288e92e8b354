/**
 * The same echoes without the logarithm. A reply crosses the room twice, so the square root of the response is
 * the one-way channel, in which echoes add:
 *
 *     √H(f) · exp(−iβf/2) = direct + echoes(f) + noise
 *
 * That holds through deep fades and where echoes outweigh the direct path, where the log model does not.
 * It needs the phase unwrapped, since a whole turn flips the root's sign, and borrows that from the log model.
 */
import { cholesky, logDeterminant, solveLower } from '@tagrange/model/numerics';
import { NEPERS_PER_DB, RAD_PER_MHZ_PER_M } from '../physics';
import { condense, type Mixture, type Signal } from '../signal';
import { dot, mean, shares, sum } from '../statistics';
import { type Echoes, POWER_RATIO, powerLogPrior } from './echoes';
import type { SlopeFit } from './fit-slope';
import type { ReadyChannel } from './noise';

/** Slopes to try, in the log model's standard deviations. Echoes come late, so the direct path may be well earlier. */
const SLOPE_STEP = 0.3;
const SLOPE_OFFSETS = Array.from({ length: 36 }, (_, i) => -7 + i * SLOPE_STEP);
const POWER_OFFSETS = [-2, -1, 0, 1];
const MAX_UNWRAPPINGS = 3;
const UNWRAPPING_DEPTH = 7;

interface Candidate {
  slopeM: number;
  stepM: number;
  logPrior: number;
  /** Real parts, then imaginary parts, of the one-way response with this slope taken out. */
  response: Float64Array;
}

/** The echoes' covariance as a real matrix of twice the size, factorised. */
function factorise(channels: readonly ReadyChannel[], amplitudes: readonly number[], echoes: Echoes): Float64Array {
  const count = channels.length;
  const size = 2 * count;
  const matrix = new Float64Array(size * size);
  for (const [i, channel] of channels.entries()) {
    for (let j = 0; j < count; j++) {
      const lag = (channel.frequencyMhz - channels[j].frequencyMhz) / echoes.bandwidthMhz;
      const real = echoes.power / 8 / (1 + lag * lag);
      matrix[i * size + j] = real;
      matrix[(count + i) * size + count + j] = real;
      matrix[(count + i) * size + j] = real * lag;
    }
    const logNoise = channel.amplitudeVariance / echoes.amplitudeGain ** 2 + channel.phaseVariance;
    const noise = (echoes.noiseScale * Math.exp(amplitudes[i]) * logNoise) / 8;
    matrix[i * size + i] += noise;
    matrix[(count + i) * size + count + i] += noise;
  }
  if (!cholesky(matrix, size)) throw new Error("A scan's covariance is not positive definite.");
  return matrix;
}

function candidatesOf({ process }: SlopeFit, amplitudes: readonly number[]): Candidate[] {
  const { channels, echoes, unwrappings } = process;
  const signals = process.signals();
  const likely = unwrappings.filter(
    ({ logWeight }, rank) => rank < MAX_UNWRAPPINGS && logWeight > unwrappings[0].logWeight - UNWRAPPING_DEPTH,
  );
  return likely.flatMap(({ halfTurns }, rank) => {
    const logPrior = sum(channels.map(({ flipChance }, i) => Math.log(halfTurns[i] & 1 ? flipChance : 1 - flipChance)));
    const phases = channels.map(
      ({ phaseRad }, i) => phaseRad + Math.PI * halfTurns[i] - echoes.phaseCoupling * amplitudes[i],
    );
    const sizes = amplitudes.map((amplitude) => Math.exp(amplitude / 2));
    const sdM = Math.sqrt(signals[rank].slopeVariance);
    return SLOPE_OFFSETS.map((offset) => {
      const slopeM = signals[rank].slopeM + offset * sdM;
      const response = new Float64Array(2 * channels.length);
      for (let i = 0; i < channels.length; i++) {
        const angle =
          (phases[i] - slopeM * RAD_PER_MHZ_PER_M * (channels[i].frequencyMhz - channels[0].frequencyMhz)) / 2;
        response[i] = sizes[i] * Math.cos(angle);
        response[channels.length + i] = sizes[i] * Math.sin(angle);
      }
      return { slopeM, stepM: SLOPE_STEP * sdM, logPrior, response };
    });
  });
}

/** For a fit whose channels all have an amplitude. The direct path's complex gain is integrated out. */
export function fitDirectPath(fit: SlopeFit): Mixture {
  const { channels, echoes } = fit.process;
  const size = 2 * channels.length;
  const meanLevel = mean(channels.map((channel) => channel.logAmplitude ?? 0));
  const amplitudes = channels.map((channel) => ((channel.logAmplitude ?? 0) - meanLevel) / echoes.amplitudeGain);
  const candidates = candidatesOf(fit, amplitudes);
  const dbPerLogPower = echoes.amplitudeGain / NEPERS_PER_DB;

  const whitened = new Float64Array(size);
  const parts = POWER_OFFSETS.flatMap((offset): (Signal & { logWeight: number })[] => {
    const factor = factorise(channels, amplitudes, { ...echoes, power: echoes.power * POWER_RATIO ** offset });
    const real = new Float64Array(size).fill(1, 0, size / 2);
    const imaginary = new Float64Array(size).fill(1, size / 2);
    solveLower(factor, size, real);
    solveLower(factor, size, imaginary);
    const precision = dot(real, real);
    const shared = powerLogPrior(fit.powerStep + offset) - 0.5 * logDeterminant(factor, size) - Math.log(precision);
    return candidates.map(({ slopeM, stepM, logPrior, response }) => {
      whitened.set(response);
      solveLower(factor, size, whitened);
      const directPower = (dot(real, whitened) ** 2 + dot(imaginary, whitened) ** 2) / precision ** 2;
      return {
        logWeight: shared + logPrior - 0.5 * (dot(whitened, whitened) - precision * directPower),
        slopeM,
        slopeVariance: stepM ** 2 / 4,
        // The terms in 1/precision keep the logarithm's moments finite where the direct path may be absent.
        levelDb: meanLevel / NEPERS_PER_DB + dbPerLogPower * Math.log(directPower + 1 / precision),
        levelVariance: (4 * dbPerLogPower ** 2) / (precision * directPower + 2),
        covariance: 0,
      };
    });
  });
  const weights = shares(parts.map(({ logWeight }) => logWeight));
  return condense(
    parts.map((part, i) => ({ ...part, weight: weights[i] })),
    2.5 * candidates[0].stepM,
  );
}
