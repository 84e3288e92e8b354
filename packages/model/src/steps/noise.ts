import { centred, TURN } from '../numerics/angles';
import type { Random } from '../numerics/random';
import type { Chain } from './chain';
import { walk } from './step';
import { studentLogLikelihood } from './student';

/** A log weight so far below the largest that it is never drawn. */
const NEGLIGIBLE = 25;

export function findResiduals({ problem, unwrapped, curve, offsets, residuals }: Chain): void {
  const { starts } = problem.design;
  for (let j = 0; j < curve.length; j++) {
    const centre = curve[j] + offsets[j];
    for (let i = starts[j]; i < starts[j + 1]; i++) residuals[i] = unwrapped[i] - centre;
  }
}

/** Moves σ and ν, with the observations' scales integrated out. */
export function moveNoise(chain: Chain, random: Random): void {
  const { residuals } = chain;
  const { noise, dof } = chain.problem.priors;
  const stepSize = 2 / Math.sqrt(residuals.length);
  findResiduals(chain);
  chain.noise = walk(
    chain.noise,
    stepSize,
    noise,
    (scale) => studentLogLikelihood(residuals, scale, chain.dof),
    random,
  );
  if (dof === null) return;
  // The data pin down few degrees of freedom far better than many, so the step's size varies.
  const dofStep = Math.min(2, stepSize * (1 + 7 * random.uniform()));
  chain.dof = walk(chain.dof, dofStep, dof, (value) => studentLogLikelihood(residuals, chain.noise, value), random);
}

/**
 * A Student t is a normal whose precision has a gamma distribution. Draws each observation's precision,
 * then its wrap number within ±maxTurns, and pools the observations of each input.
 */
export function weighObservations(chain: Chain, maxTurns: number, random: Random): void {
  const { unwrapped, curve, offsets, means, meanPrecisions, dof, residuals: gammas } = chain;
  const { starts, observed } = chain.problem.design;
  const variance = chain.noise * chain.noise;
  const isGaussian = !Number.isFinite(dof);
  if (!isGaussian) random.fillGamma((dof + 1) / 2, gammas);
  for (let j = 0; j < curve.length; j++) {
    const centre = curve[j] + offsets[j];
    let total = 0;
    let sum = 0;
    for (let i = starts[j]; i < starts[j + 1]; i++) {
      let residual = unwrapped[i] - centre;
      const precision = isGaussian ? 1 / variance : (2 * gammas[i]) / (dof * variance + residual * residual);
      if (maxTurns > 0 && precision * TURN * (Math.PI - Math.abs(residual)) < NEGLIGIBLE) {
        unwrapped[i] = observed[i] + TURN * drawTurns(observed[i] - centre, precision, maxTurns, random);
        residual = unwrapped[i] - centre;
      }
      total += precision;
      sum += precision * residual;
    }
    meanPrecisions[j] = total;
    means[j] = centre + sum / total;
  }
}

/** Draws k with probability in proportion to exp(−precision · (residual + 2πk)² / 2). */
function drawTurns(residual: number, precision: number, maxTurns: number, random: Random): number {
  const nearest = Math.max(-maxTurns, Math.min(maxTurns, Math.round((centred(residual) - residual) / TURN)));
  const least = (residual + TURN * nearest) ** 2;
  const reach = Math.sqrt(least + (2 * NEGLIGIBLE) / precision);
  const highest = Math.min(maxTurns, Math.floor((reach - residual) / TURN));
  let drawn = nearest;
  let total = 1;
  for (let k = Math.max(-maxTurns, Math.ceil((-reach - residual) / TURN)); k <= highest; k++) {
    if (k === nearest) continue;
    const weight = Math.exp(-0.5 * precision * ((residual + TURN * k) ** 2 - least));
    total += weight;
    if (random.uniform() * total < weight) drawn = k;
  }
  return drawn;
}
