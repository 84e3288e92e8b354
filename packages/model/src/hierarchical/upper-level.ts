/**
 * Algorithm 4's upper level: β ~ N(sign · e^δ(at), σβ²), where δ is a GP about log(offset + gain · at).
 * Levels are scaled to [0, 1]. Every update here has the groups' slopes integrated out.
 */
import type { Random } from '../numerics/random';
import { type LogNormal, logPrior } from '../priors';
import { ellipticalSlice } from '../steps/elliptical-slice';
import { type Step, walk } from '../steps/step';
import { dot, KNOT_COUNT } from './knots';

/** δ's lengthscale is one of these, each as likely as the next. */
export const LENGTHSCALES = [0.1, 0.14, 0.2, 0.28, 0.4, 0.56, 0.8];

export interface UpperPriors {
  offset: LogNormal;
  gain: LogNormal;
  /** τδ */
  amplitude: LogNormal;
  /** σβ */
  scatter: LogNormal;
}

export interface UpperParameters extends Record<keyof UpperPriors, number> {
  /** An index into LENGTHSCALES. */
  rung: number;
  /** Standard normal a priori. */
  weights: Float64Array;
}

export class UpperLevel implements UpperParameters {
  offset = 0;
  gain = 0;
  amplitude = 0;
  scatter = 0;
  rung = LENGTHSCALES.length >> 1;
  readonly weights = new Float64Array(KNOT_COUNT);
  /** The unit GP at each group. */
  wiggles: Float64Array;
  /** What each group's own data say of sign · β, as the precision and mean of a Gaussian likelihood. */
  readonly precisions: Float64Array;
  readonly estimates: Float64Array;

  constructor(
    readonly levels: number[],
    /** For each lengthscale, a row for each group. */
    private readonly features: number[][][],
    readonly priors: UpperPriors,
  ) {
    this.offset = priors.offset.median;
    this.gain = priors.gain.median;
    this.amplitude = priors.amplitude.median;
    this.scatter = priors.scatter.median;
    this.wiggles = new Float64Array(levels.length);
    this.precisions = new Float64Array(levels.length);
    this.estimates = new Float64Array(levels.length);
  }

  parameters(): UpperParameters {
    const { offset, gain, amplitude, scatter, rung } = this;
    return { offset, gain, amplitude, scatter, rung, weights: this.weights.slice() };
  }

  /** e^δ at one group. */
  expected(group: number): number {
    return (this.offset + this.gain * this.levels[group]) * Math.exp(this.amplitude * this.wiggles[group]);
  }

  wigglesOf(rung: number, weights: Float64Array): Float64Array {
    const rows = this.features[rung];
    const wiggles = new Float64Array(rows.length);
    for (let group = 0; group < rows.length; group++) wiggles[group] = dot(rows[group], weights);
    return wiggles;
  }

  /** Leaves out the normalising term, which only the scatter affects. */
  logLikelihood(): number {
    let misfit = 0;
    for (let group = 0; group < this.levels.length; group++) {
      const precision = this.precisions[group] / (1 + this.precisions[group] * this.scatter * this.scatter);
      const residual = this.estimates[group] - this.expected(group);
      misfit += precision * residual * residual;
    }
    return -0.5 * misfit;
  }
}

/** Steps of many sizes, since the posterior may be as wide as the prior or a hundred times narrower. */
function anyStepSize(random: Random): number {
  return 2 * 0.02 ** random.uniform();
}

function moveScales(upper: UpperLevel, random: Random): void {
  for (const name of ['offset', 'gain', 'amplitude'] as const) {
    const logLikelihood = (value: number): number => {
      upper[name] = value;
      return upper.logLikelihood();
    };
    upper[name] = walk(upper[name], anyStepSize(random), upper.priors[name], logLikelihood, random);
  }
}

function moveScatter(upper: UpperLevel, random: Random): void {
  const logLikelihood = (scatter: number): number => {
    upper.scatter = scatter;
    const logNormaliser = upper.precisions.reduce((sum, precision) => sum + Math.log1p(precision * scatter ** 2), 0);
    return upper.logLikelihood() - 0.5 * logNormaliser;
  };
  upper.scatter = walk(upper.scatter, 0.3 + random.uniform(), upper.priors.scatter, logLikelihood, random);
}

/** Turns the line about one group's level, along which offset and gain trade off. */
function moveTilt(upper: UpperLevel, random: Random): void {
  const { offset, gain, priors, levels } = upper;
  const before = upper.logLikelihood() + logPrior(priors.offset, offset) + logPrior(priors.gain, gain);
  upper.gain *= Math.exp(anyStepSize(random) * random.normal());
  upper.offset -= (upper.gain - gain) * levels[random.below(levels.length)];
  const after = upper.logLikelihood() + logPrior(priors.offset, upper.offset) + logPrior(priors.gain, upper.gain);
  // The offset moves on its own scale, and its prior is a density of its logarithm.
  if (random.accepts(after - before + Math.log(offset / upper.offset))) return;
  upper.offset = offset;
  upper.gain = gain;
}

function moveRung(upper: UpperLevel, random: Random): void {
  const rung = upper.rung + (random.uniform() < 0.5 ? -1 : 1);
  if (rung < 0 || rung >= LENGTHSCALES.length) return;
  const { wiggles } = upper;
  const before = upper.logLikelihood();
  upper.wiggles = upper.wigglesOf(rung, upper.weights);
  if (random.accepts(upper.logLikelihood() - before)) upper.rung = rung;
  else upper.wiggles = wiggles;
}

function sliceWeights(upper: UpperLevel, random: Random): void {
  const { weights, wiggles } = upper;
  const fresh = weights.map(() => random.normal());
  const from = wiggles.slice();
  const towards = upper.wigglesOf(upper.rung, fresh);
  const angle = ellipticalSlice((cos, sin) => {
    for (let group = 0; group < wiggles.length; group++) wiggles[group] = cos * from[group] + sin * towards[group];
    return upper.logLikelihood();
  }, random);
  for (let k = 0; k < KNOT_COUNT; k++) weights[k] = Math.cos(angle) * weights[k] + Math.sin(angle) * fresh[k];
}

export const UPPER_STEPS: Step<UpperLevel>[] = [moveScales, moveScatter, moveTilt, moveRung, sliceWeights];
