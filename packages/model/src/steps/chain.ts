import type { Design } from '../design';
import { bumpCount } from '../latent/basis';
import { Ladder } from '../latent/ladder';
import { Regression } from '../latent/regression';
import { Sums } from '../latent/sums';
import type { Normal, Priors } from '../priors';
import { WrapProposals } from './wrap-proposals';

/** What all chains on one data set share. */
export interface Problem {
  design: Design;
  priors: Priors;
  ladder: Ladder;
  wraps: WrapProposals;
}

export function problemOf(design: Design, priors: Priors): Problem {
  const { inputs } = design;
  return { design, priors, ladder: new Ladder(inputs, priors.lengthscale), wraps: new WrapProposals(inputs) };
}

/**
 * The state of every sampler but the paper's:
 * unwrapped[i] = curve[j] + offsets[j] + noise, for observation i at input j.
 */
export class Chain {
  intercept = 0;
  slope = 0;
  /** The lengthscale's place on the ladder. */
  rung = 0;
  // A field that starts undefined is boxed for good, and every write to it then allocates.
  amplitude = 0;
  noise = 0;
  dof = 0;
  nugget = 0;
  /** A hierarchical model moves this. */
  readonly slopePrior: Normal;
  /** Of the bumps. */
  readonly weights: Float64Array;

  /** Each observation plus whole turns: y + 2πk. */
  readonly unwrapped: Float64Array;
  /** Scratch space, for each observation. */
  readonly residuals: Float64Array;

  /** Z, at each input. */
  readonly curve: Float64Array;
  /** The error that an input's replicates share, and its variance given its own scale. */
  readonly offsets: Float64Array;
  readonly offsetVariances: Float64Array;
  /** Sufficient statistics of each input's observations, given their scales. */
  readonly means: Float64Array;
  readonly meanPrecisions: Float64Array;
  /** Of each mean about the curve, with the offset integrated out. */
  readonly precisions: Float64Array;
  /** Scratch space, for each input. */
  readonly turns: Float64Array;
  readonly shiftedMeans: Float64Array;

  /** Holds the current state's factor, while the spare tries a proposal. */
  regression: Regression;
  spare: Regression;
  private readonly sums: [Sums, Sums];
  /** Of the lengthscale, amplitude and turns, with the curve integrated out. */
  logPosterior = 0;

  constructor(readonly problem: Problem) {
    const { design, priors } = problem;
    const count = design.inputs.length;
    this.amplitude = priors.amplitude.median;
    this.noise = priors.noise.median;
    this.dof = priors.dof?.median ?? Number.POSITIVE_INFINITY;
    this.nugget = priors.nugget?.median ?? 0;
    this.slopePrior = { ...priors.slope };
    this.weights = new Float64Array(bumpCount(priors.lengthscale.min));
    this.unwrapped = design.observed.slice();
    this.residuals = new Float64Array(design.observed.length);
    this.curve = new Float64Array(count);
    this.offsets = new Float64Array(count);
    this.offsetVariances = new Float64Array(count).fill(this.nugget ** 2);
    this.means = new Float64Array(count);
    this.meanPrecisions = new Float64Array(count);
    this.precisions = new Float64Array(count);
    this.turns = new Float64Array(count);
    this.shiftedMeans = new Float64Array(count);
    this.sums = [new Sums(count), new Sums(count)];
    this.regression = new Regression(this.sums[0]);
    this.spare = new Regression(this.sums[1]);
  }

  /** Loads the spare, and leaves the current sums alone, which it may have been sharing. */
  loadSpare(rung: number, means: Float64Array): void {
    this.spare.sums = this.sums[this.regression.sums === this.sums[0] ? 1 : 0];
    this.spare.sums.load(this.problem.ladder.basis(rung), this.precisions, means);
  }
}
