/** Learns a site's echo settings by marginal likelihood. No distance enters. */
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { type Hyperparameter, mostProbable, positive, signed } from '../hyperparameters';
import { dot, logSumExp, shares, sum } from '../statistics';
import type { CleanScan } from './clean';
import { EchoProcess } from './echo-process';
import {
  bandPosition,
  type Echoes,
  likelyPowers,
  POWER_RATIO,
  powerLogPrior,
  type Sign,
  type SiteEchoes,
  standardise,
  TUNING_TERMS,
  TYPICAL_ECHOES,
} from './echoes';

const PHASE_SETTINGS = {
  power: positive(TYPICAL_ECHOES.power, 5, POWER_RATIO),
  bandwidthMhz: positive(TYPICAL_ECHOES.bandwidthMhz, 1.7, 1.25),
  noiseScale: positive(TYPICAL_ECHOES.noiseScale, 1.3, 1.3),
  tuningSd: positive(0.15, 3, 2),
};
const AMPLITUDE_SETTINGS = {
  amplitudeGain: positive(TYPICAL_ECHOES.amplitudeGain, 1.3, 1.12),
  phaseCoupling: signed(0.15, 0.1),
  tiltVariance: positive(TYPICAL_ECHOES.tiltVariance, 5, 3),
};
/** Another tag is tuned otherwise, which tilts its amplitude by about 1 dB at the band's edges. That must not pass for an echo. */
const DETUNING_VARIANCE = 0.015;
/** Six settings need no more, and the cost stays flat as a calibration grows. */
const MAX_SCANS = 24;
const TERMS = TUNING_TERMS.length;

/** A scan's log likelihood, which is quadratic in the tuning t: logWeight + gradient·t − ½ tᵀ·curvature·t. */
interface Quadratic {
  logWeight: number;
  gradient: number[];
  curvature: number[][];
}

/** Cross-validation asks for the same fits in every fold. */
const quadratics = new WeakMap<CleanScan, Map<string, Quadratic>>();

interface Band {
  sign: Sign;
  centreMhz: number;
  useAmplitude: boolean;
}

function quadraticOf(scan: CleanScan, echoes: Echoes, { sign, centreMhz, useAmplitude }: Band): Quadratic {
  const process = new EchoProcess(standardise(scan.channels, sign, TYPICAL_ECHOES.tuning), echoes, useAmplitude);
  const terms = TUNING_TERMS.map(({ of, shape }) =>
    process.whiten(of, (channel) => shape(bandPosition(channel.frequencyMhz, centreMhz))),
  );
  const { logWeight, whitened } = process.unwrappings[0];
  return {
    logWeight: logWeight + process.amplitudeLogDensity,
    gradient: terms.map((term) => dot(term, whitened)),
    curvature: terms.map((a) => terms.map((b) => dot(a, b))),
  };
}

function logLikelihoodAt({ logWeight, gradient, curvature }: Quadratic, tuning: readonly number[]): number {
  let value = logWeight;
  for (let i = 0; i < TERMS; i++) {
    value += tuning[i] * gradient[i];
    for (let j = 0; j < TERMS; j++) value -= 0.5 * tuning[i] * curvature[i][j] * tuning[j];
  }
  return value;
}

/** The scan at its likely multiples of the site's echo power, their prior included. */
function acrossPowers(scan: CleanScan, echoes: Echoes, band: Band): Quadratic[] {
  const known = quadratics.get(scan) ?? new Map<string, Quadratic>();
  quadratics.set(scan, known);
  const { bandwidthMhz, amplitudeGain, phaseCoupling, tiltVariance, noiseScale } = echoes;
  const rest = [bandwidthMhz, amplitudeGain, phaseCoupling, tiltVariance, noiseScale, ...Object.values(band)].join();
  return likelyPowers((step) => {
    const power = Number((echoes.power * POWER_RATIO ** step).toPrecision(6));
    const key = `${power},${rest}`;
    const quadratic = known.get(key) ?? quadraticOf(scan, { ...echoes, power }, band);
    known.set(key, quadratic);
    return { ...quadratic, logWeight: quadratic.logWeight + powerLogPrior(step) };
  });
}

/** The tuning by expectation-maximisation over each scan's power, and the evidence by Laplace's approximation. */
function fitTuning(scans: readonly Quadratic[][], tuningSd: number): { coefficients: number[]; logEvidence: number } {
  let coefficients = new Array<number>(TERMS).fill(0);
  let logOccam = 0;
  const logWeights = (powers: readonly Quadratic[]): number[] =>
    powers.map((quadratic) => logLikelihoodAt(quadratic, coefficients));
  for (let pass = 0; pass < 3; pass++) {
    const precision = Matrix.eye(TERMS, TERMS, tuningSd ** -2).to2DArray();
    const pull = new Array<number>(TERMS).fill(0);
    for (const powers of scans) {
      for (const [step, weight] of shares(logWeights(powers)).entries()) {
        const { gradient, curvature } = powers[step];
        for (let i = 0; i < TERMS; i++) {
          pull[i] += weight * gradient[i];
          for (let j = 0; j < TERMS; j++) precision[i][j] += weight * curvature[i][j];
        }
      }
    }
    const factor = new CholeskyDecomposition(new Matrix(precision));
    coefficients = factor.solve(Matrix.columnVector(pull)).to1DArray();
    logOccam = -sum(factor.lowerTriangularMatrix.diag().map((value) => Math.log(value * tuningSd)));
  }
  const logPrior = -0.5 * sum(coefficients.map((value) => (value / tuningSd) ** 2));
  return { coefficients, logEvidence: sum(scans.map((powers) => logSumExp(logWeights(powers)))) + logPrior + logOccam };
}

/** An arbitrary but fixed order, so that folds choose nearly the same scans. */
function lottery(scan: CleanScan): number {
  return Math.abs(scan.channels[0].phaseRad * 1000) % 1;
}

export function learnEchoes(scans: readonly CleanScan[], band: Band): SiteEchoes {
  const chosen = scans.toSorted((a, b) => lottery(a) - lottery(b)).slice(0, MAX_SCANS);
  const fit = ({ tuningSd, ...values }: Record<string, number>): SiteEchoes & { logEvidence: number } => {
    const echoes = { ...TYPICAL_ECHOES, ...values };
    const { coefficients, logEvidence } = fitTuning(
      chosen.map((scan) => acrossPowers(scan, echoes, band)),
      tuningSd,
    );
    return { ...echoes, tuning: { centreMhz: band.centreMhz, coefficients }, logEvidence };
  };
  const settings: Record<string, Hyperparameter> = band.useAmplitude
    ? { ...PHASE_SETTINGS, ...AMPLITUDE_SETTINGS }
    : PHASE_SETTINGS;
  const { logEvidence: _, ...echoes } = fit(mostProbable(settings, (values) => fit(values).logEvidence));
  return { ...echoes, tiltVariance: echoes.tiltVariance + DETUNING_VARIANCE };
}
