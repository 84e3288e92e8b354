/** Algorithm 3's updates of Z and the hyperparameters. Random walks are in logarithms, and so are their priors. */
import type { Basis } from '../../latent/basis';
import type { Random } from '../../numerics/random';
import { ellipticalSlice } from '../../steps/elliptical-slice';
import { walkOn } from '../../steps/step';
import { studentLogLikelihood } from '../../steps/student';
import { basisFor, LINE_SD, NUGGET, type PaperState } from './state';

/** Far in the priors' tails. They bound the basis, and keep constant data from driving σ² to zero. */
const MIN_THETA = 3e-5;
const MIN_NOISE_VARIANCE = 1e-8;
const MIN_DOF = 3;

/** A draw from N(0, τ²Σ). */
export function drawCentredLatent({ basis, scale, latent }: PaperState, random: Random): Float64Array {
  const drawn = new Float64Array(latent.length);
  const weights = new Float64Array(basis.size);
  for (let k = 0; k < weights.length; k++) weights[k] = random.normal();
  basis.evaluate(0, 0, weights, drawn);
  for (let j = 0; j < drawn.length; j++) drawn[j] = Math.sqrt(scale) * (drawn[j] + Math.sqrt(NUGGET) * random.normal());
  return drawn;
}

export function sliceLatent(state: PaperState, random: Random): void {
  const { latent, intercept, slope, design } = state;
  const towards = drawCentredLatent(state, random);
  const from = latent.slice();
  ellipticalSlice((cos, sin) => {
    for (let j = 0; j < latent.length; j++) {
      const mean = intercept + slope * design.inputs[j];
      latent[j] = mean + cos * (from[j] - mean) + sin * towards[j];
    }
    return state.logLikelihood(latent, state.wrapLocations);
  }, random);
}

export function drawLine(state: PaperState, random: Random): void {
  const slopePrior = { mean: state.slopeMean, sd: LINE_SD };
  state.factorLatent(state.basis).drawLine({ mean: 0, sd: LINE_SD }, slopePrior, state, random);
}

/** τ² ~ IGa(1, 1). */
export function drawScale(state: PaperState, random: Random): void {
  const misfit = state.scale * state.factorLatent(state.basis).misfit(state);
  state.scale = (1 + misfit / 2) / random.gamma(1 + state.latent.length / 2);
}

/** θ ~ Ga(5/2, 3/2). */
export function moveTheta(state: PaperState, random: Random): void {
  const logTarget = (theta: number, basis: Basis): number => {
    const regression = state.factorLatent(basis);
    return 2.5 * Math.log(theta) - 1.5 * theta - 0.5 * (regression.logDeterminant + regression.misfit(state));
  };
  const theta = state.theta * Math.exp(0.3 * random.normal());
  if (theta < MIN_THETA) return;
  const basis = basisFor(state.design.inputs, theta);
  if (!random.accepts(logTarget(theta, basis) - logTarget(state.theta, state.basis))) return;
  state.theta = theta;
  state.basis = basis;
}

/** σ² ~ Ga(1/2, 1/2), and ν ~ Exp(1/30) from 3 up. */
export function moveLikelihood(state: PaperState, random: Random): void {
  const residuals = state.residualsOf(state.latent, state.wrapLocations);
  const varianceTarget = (variance: number): number =>
    variance < MIN_NOISE_VARIANCE
      ? Number.NEGATIVE_INFINITY
      : (Math.log(variance) - variance) / 2 + studentLogLikelihood(residuals, Math.sqrt(variance), state.dof);
  const dofTarget = (dof: number): number =>
    dof < MIN_DOF
      ? Number.NEGATIVE_INFINITY
      : Math.log(dof) - dof / 30 + studentLogLikelihood(residuals, Math.sqrt(state.noiseVariance), dof);
  state.noiseVariance = walkOn(state.noiseVariance, 4 / Math.sqrt(residuals.length), varianceTarget, random);
  state.dof = walkOn(state.dof, 0.7, dofTarget, random);
}
