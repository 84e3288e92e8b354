import type { Design } from '../../design';
import { Basis } from '../../latent/basis';
import { Regression } from '../../latent/regression';
import { Sums } from '../../latent/sums';
import { TURN } from '../../numerics/angles';
import { studentLogLikelihood } from '../../steps/student';

/** Added to the diagonal of Σ, as the authors do. */
export const NUGGET = 1e-4;
/** σ₀, for both α and β. */
export const LINE_SD = Math.sqrt(10);

/** The kernel is exp(−Δ²/θ). */
export function basisFor(inputs: Float64Array, theta: number): Basis {
  return new Basis(inputs, Math.sqrt(theta / 2));
}

export class PaperState {
  intercept = 0;
  slope = 0;
  /** τ² */
  scale = 1;
  /** σ² */
  noiseVariance = 0.1;
  dof = 10;
  /** W, ascending. */
  wrapLocations: number[] = [];
  /** k_min */
  lowestWrap = 0;
  sweeps = 0;
  /** Z, at each input. */
  readonly latent: Float64Array;
  basis: Basis;
  readonly regression: Regression;
  private readonly precisions: Float64Array;
  private readonly residuals: Float64Array;

  constructor(
    readonly design: Design,
    /** μ₀ */
    readonly slopeMean: number,
    public theta: number,
  ) {
    this.latent = new Float64Array(design.inputs.length);
    this.precisions = new Float64Array(design.inputs.length);
    this.residuals = new Float64Array(design.observed.length);
    this.basis = basisFor(design.inputs, theta);
    this.regression = new Regression(new Sums(design.inputs.length));
  }

  /** y − (z − 2πk), which the paper does not take on the circle. The array is reused by the next call. */
  residualsOf(latent: Float64Array, wrapLocations: number[]): Float64Array {
    const { inputs, starts, observed } = this.design;
    for (let j = 0, passed = 0; j < inputs.length; j++) {
      while (passed < wrapLocations.length && wrapLocations[passed] <= inputs[j]) passed++;
      const centre = latent[j] - TURN * (this.lowestWrap + passed);
      for (let i = starts[j]; i < starts[j + 1]; i++) this.residuals[i] = observed[i] - centre;
    }
    return this.residuals;
  }

  logLikelihood(latent: Float64Array, wrapLocations: number[]): number {
    return studentLogLikelihood(this.residualsOf(latent, wrapLocations), Math.sqrt(this.noiseVariance), this.dof);
  }

  /** Factors Z's covariance, τ²Σ, in the given basis. */
  factorLatent(basis: Basis): Regression {
    this.regression.sums.load(basis, this.precisions.fill(1 / (this.scale * NUGGET)), this.latent);
    this.regression.factor(Math.sqrt(this.scale));
    return this.regression;
  }
}
