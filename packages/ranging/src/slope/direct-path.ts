/**
 * The same echoes without the logarithm. A reply crosses the room twice, so the square root of the response is
 * the one-way channel, in which echoes add:
 *
 *     √H(f) · exp(−iβf/2) = direct + echoes(f) + noise
 *
 * That holds through deep fades and where echoes outweigh the direct path, where the log model does not.
 * It needs the phase unwrapped, since a whole turn flips the root's sign, and borrows that from the log model.
 */
import { choleskyHermitian, solveConjugate, zeros } from '@tagrange/model/numerics';
import { NEPERS_PER_DB, RAD_PER_MHZ_PER_M } from '../physics';
import { condense, type Mixture } from '../signal';
import { dot, mean, shares, sum } from '../statistics';
import { type Interpolation, interpolation } from './chebyshev';
import { type Echoes, POWER_RATIO, powerLogPrior, withPower } from './echoes';
import type { SlopeFit } from './fit-slope';
import type { ReadyChannel } from './noise';

/** Slopes to try, in the log model's standard deviations. Echoes come late, so the direct path may be well earlier. */
const SLOPE_STEP = 0.3;
const SLOPE_OFFSETS = Array.from({ length: 36 }, (_, i) => -7 + i * SLOPE_STEP);
const POWER_OFFSETS = [-2, -1, 0, 1];
const MAX_UNWRAPPINGS = 3;
const UNWRAPPING_DEPTH = 7;

/** The offsets' middle and half their span. */
const MIDDLE = (SLOPE_OFFSETS[0] + SLOPE_OFFSETS[SLOPE_OFFSETS.length - 1]) / 2;
const REACH = MIDDLE - SLOPE_OFFSETS[0];
const interpolations = new Map<number, Interpolation>();

/** One unwrapping, and the slopes to try under it. */
interface Candidate {
  slopeM: number;
  sdM: number;
  logPrior: number;
  /** At each node: real parts, then imaginary parts, of the one-way response with that slope taken out. */
  responses: Float64Array[];
  /** For each of the offsets. */
  weights: Float64Array[];
}

/** The likelihood's terms are sums of sines in the slope, which turn by at most `turnRad`, so a few nodes fix them. */
function interpolationFor(turnRad: number): Interpolation {
  const count = Math.min(SLOPE_OFFSETS.length, Math.ceil(6 + 2.5 * turnRad));
  const known =
    interpolations.get(count) ??
    interpolation(
      count,
      SLOPE_OFFSETS.map((offset) => (offset - MIDDLE) / REACH),
    );
  interpolations.set(count, known);
  return known;
}

/** Overwrites `matrix` with the factor of the conjugate of the echoes' covariance. */
function factorise(
  matrix: Float64Array,
  channels: readonly ReadyChannel[],
  noises: readonly number[],
  echoes: Echoes,
): void {
  const count = channels.length;
  const [scale, perMhz] = [echoes.power / 8, 1 / echoes.bandwidthMhz];
  for (let i = 0; i < count; i++) {
    const row = 2 * count * i;
    const { frequencyMhz } = channels[i];
    for (let j = 0; j <= i; j++) {
      const lag = (frequencyMhz - channels[j].frequencyMhz) * perMhz;
      const real = scale / (1 + lag * lag);
      matrix[row + j] = real;
      matrix[row + count + j] = -real * lag;
    }
    matrix[row + i] += noises[i];
  }
  if (!choleskyHermitian(matrix, count)) throw new Error("A scan's covariance is not positive definite.");
}

function candidatesOf({ process }: SlopeFit, amplitudes: readonly number[]): Candidate[] {
  const { channels, echoes, unwrappings } = process;
  const count = channels.length;
  const signals = process.signals();
  const likely = unwrappings.filter(
    ({ logWeight }, rank) => rank < MAX_UNWRAPPINGS && logWeight > unwrappings[0].logWeight - UNWRAPPING_DEPTH,
  );
  const sizes = amplitudes.map((amplitude) => Math.exp(amplitude / 2));
  const radsPerM = channels.map(({ frequencyMhz }) => RAD_PER_MHZ_PER_M * (frequencyMhz - channels[0].frequencyMhz));
  return likely.map(({ halfTurns }, rank) => {
    const logPrior = sum(channels.map(({ flipChance }, i) => Math.log(halfTurns[i] & 1 ? flipChance : 1 - flipChance)));
    const phases = channels.map(
      ({ phaseRad }, i) => phaseRad + Math.PI * halfTurns[i] - echoes.phaseCoupling * amplitudes[i],
    );
    const { slopeM, slopeVariance } = signals[rank];
    const sdM = Math.sqrt(slopeVariance);
    const { nodes, weights } = interpolationFor((REACH * sdM * radsPerM[count - 1]) / 2);
    const responses = nodes.map((node) => {
      const nodeM = slopeM + (MIDDLE + REACH * node) * sdM;
      const response = zeros(2 * count);
      for (let i = 0; i < count; i++) {
        const angle = (phases[i] - nodeM * radsPerM[i]) / 2;
        response[i] = sizes[i] * Math.cos(angle);
        response[count + i] = sizes[i] * Math.sin(angle);
      }
      return response;
    });
    return { slopeM, sdM, logPrior, responses, weights };
  });
}

/** At each node, the direct path's power, and the whitened squares that are left over. `direct` is its whitened shape. */
function project(factor: Float64Array, direct: Float64Array, responses: readonly Float64Array[]): Float64Array[] {
  const count = direct.length / 2;
  const precision = dot(direct, direct);
  const [powers, leftovers, whitened] = [zeros(responses.length), zeros(responses.length), zeros(2 * count)];
  for (let node = 0; node < responses.length; node++) {
    whitened.set(responses[node]);
    solveConjugate(factor, count, whitened);
    let across = 0;
    for (let i = 0; i < count; i++) across += direct[i] * whitened[count + i] - direct[count + i] * whitened[i];
    powers[node] = (dot(direct, whitened) ** 2 + across * across) / (precision * precision);
    leftovers[node] = dot(whitened, whitened) - precision * powers[node];
  }
  return [powers, leftovers];
}

/** For a fit whose channels all have an amplitude. The direct path's complex gain is integrated out. */
export function fitDirectPath(fit: SlopeFit): Mixture {
  const { channels, echoes } = fit.process;
  const count = channels.length;
  const meanLevel = mean(channels.map((channel) => channel.logAmplitude ?? 0));
  const amplitudes = channels.map((channel) => ((channel.logAmplitude ?? 0) - meanLevel) / echoes.amplitudeGain);
  const noises = channels.map(({ amplitudeVariance, phaseVariance }, i) => {
    const logNoise = amplitudeVariance / echoes.amplitudeGain ** 2 + phaseVariance;
    return (echoes.noiseScale * Math.exp(amplitudes[i]) * logNoise) / 8;
  });
  const candidates = candidatesOf(fit, amplitudes);
  const dbPerLogPower = echoes.amplitudeGain / NEPERS_PER_DB;

  const factor = new Float64Array(2 * count * count);
  const parts: Mixture = [];
  const logWeights: number[] = [];
  for (const offset of POWER_OFFSETS) {
    factorise(factor, channels, noises, withPower(echoes, echoes.power * POWER_RATIO ** offset));
    const direct = zeros(2 * count).fill(1, 0, count);
    solveConjugate(factor, count, direct);
    const precision = dot(direct, direct);
    let shared = powerLogPrior(fit.powerStep + offset) - Math.log(precision);
    for (let i = 0; i < count; i++) shared -= 2 * Math.log(factor[2 * count * i + i]);
    for (const { slopeM, sdM, logPrior, responses, weights } of candidates) {
      const [powers, leftovers] = project(factor, direct, responses);
      for (let step = 0; step < SLOPE_OFFSETS.length; step++) {
        const directPower = Math.max(0, dot(weights[step], powers));
        logWeights.push(shared + logPrior - 0.5 * dot(weights[step], leftovers));
        parts.push({
          weight: 0,
          slopeM: slopeM + SLOPE_OFFSETS[step] * sdM,
          // The terms in 1/precision keep the logarithm's moments finite where the direct path may be absent.
          levelDb: meanLevel / NEPERS_PER_DB + dbPerLogPower * Math.log(directPower + 1 / precision),
          slopeVariance: (SLOPE_STEP * sdM) ** 2 / 4,
          levelVariance: (4 * dbPerLogPower ** 2) / (precision * directPower + 2),
          covariance: 0,
        });
      }
    }
  }
  shares(logWeights).forEach((weight, i) => {
    parts[i].weight = weight;
  });
  return condense(parts, 2.5 * SLOPE_STEP * candidates[0].sdM);
}
