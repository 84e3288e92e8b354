/** Every sampler, ready for Geweke's test. */
import { Knots } from '../../src/hierarchical/knots';
import { type Hierarchy, hierarchySteps } from '../../src/hierarchical/sampler';
import { LENGTHSCALES, UpperLevel, type UpperPriors } from '../../src/hierarchical/upper-level';
import { DRAWS, sharedMoves } from '../../src/methods/collapsed';
import { COUPLED_TURNS } from '../../src/methods/comparators';
import { PAPER_STEPS } from '../../src/methods/paper/sampler';
import { LINE_SD, PaperState } from '../../src/methods/paper/state';
import { drawCentredLatent } from '../../src/methods/paper/updates';
import { WGP_MOVES } from '../../src/methods/wgp';
import { meanOf } from '../../src/numerics/moments';
import type { Random } from '../../src/numerics/random';
import type { Priors } from '../../src/priors';
import type { Chain } from '../../src/steps/chain';
import type { Step } from '../../src/steps/step';
import { chainStatistics, drawChain, drawLogNormal, drawObservations, PRIORS, smallProblem } from './generative';
import { type Model, type Subject, subjectOf } from './geweke';

const GAUSSIAN: Priors = { ...PRIORS, dof: null, nugget: null };

function collapsed(priors: Priors, replicates: number, moves: Step<Chain>[]): Model<Chain> {
  const problem = smallProblem(priors, replicates);
  return {
    drawPrior: (random) => drawChain(problem, priors.slope, random),
    drawData: drawObservations,
    steps: [...moves, ...DRAWS],
    statistics: chainStatistics,
  };
}

function hierarchical(priors: Priors, moves: Step<Chain>[]): Model<Hierarchy> {
  const levels = [0, 0.4, 1];
  const features = LENGTHSCALES.map((lengthscale) => new Knots(lengthscale).features(levels));
  const problems = levels.map(() => smallProblem(priors, 1));
  const around = (median: number): UpperPriors['gain'] => ({ median, logSd: 0.4, min: median / 4, max: median * 4 });
  const upperPriors = { offset: around(3), gain: around(3), amplitude: around(0.2), scatter: around(1) };
  const names = ['offset', 'gain', 'amplitude', 'scatter'] as const;

  function drawPrior(random: Random): Hierarchy {
    const upper = new UpperLevel(levels, features, upperPriors);
    for (const name of names) upper[name] = drawLogNormal(upperPriors[name], random);
    upper.rung = random.below(LENGTHSCALES.length);
    upper.weights.set(upper.weights.map(() => random.normal()));
    upper.wiggles = upper.wigglesOf(upper.rung, upper.weights);
    const groups = problems.map((each, i) => drawChain(each, { mean: -upper.expected(i), sd: upper.scatter }, random));
    return { sign: -1, upper, groups };
  }

  function statistics({ upper, groups }: Hierarchy): Record<string, number> {
    const logs = names.map((name) => [name, Math.log(upper[name] / upperPriors[name].median)] as const);
    return {
      ...chainStatistics(groups[2]),
      ...Object.fromEntries(logs.map(([name, log]) => [`upper ${name}`, log])),
      ...Object.fromEntries(logs.map(([name, log]) => [`upper ${name} spread`, log ** 2])),
      'upper rung': upper.rung,
      'upper weights': meanOf(upper.weights.map((weight) => weight ** 2)),
      'upper curve': Math.log(upper.expected(1)),
    };
  }

  function drawData({ groups }: Hierarchy, random: Random): void {
    for (const chain of groups) drawObservations(chain, random);
  }
  return { drawPrior, drawData, steps: hierarchySteps(moves), statistics };
}

/** With μ₀ fixed and no reset of k_min, since both depend on the data. */
function paper(): Model<PaperState> {
  // The inputs stop short of 1, which leaves W room to grow and shrink.
  const design = {
    inputs: Float64Array.of(0, 0.2, 0.3, 0.6),
    starts: Int32Array.of(0, 1, 2, 3, 5),
    observed: new Float64Array(5),
  };

  function drawPrior(random: Random): PaperState {
    const state = new PaperState(design, 4, random.gamma(2.5) / 1.5);
    state.intercept = LINE_SD * random.normal();
    state.slope = state.slopeMean + LINE_SD * random.normal();
    state.scale = 1 / random.gamma(1);
    state.noiseVariance = Math.max(1e-8, 2 * random.gamma(0.5));
    state.dof = 3 + 30 * random.gamma(1);
    for (let at = random.gamma(1); at < 1; at += random.gamma(1)) state.wrapLocations.push(at);
    state.latent.set(
      drawCentredLatent(state, random).map((z, j) => z + state.intercept + state.slope * design.inputs[j]),
    );
    return state;
  }

  function drawData(state: PaperState, random: Random): void {
    const residuals = state.residualsOf(state.latent, state.wrapLocations);
    for (const [i, residual] of residuals.entries()) {
      design.observed[i] += Math.sqrt(state.noiseVariance) * random.student(state.dof) - residual;
    }
  }

  function statistics(state: PaperState): Record<string, number> {
    const { latent, wrapLocations, noiseVariance } = state;
    return {
      intercept: state.intercept,
      slope: state.slope,
      slopeSpread: (state.slope - state.slopeMean) ** 2,
      scale: Math.log(state.scale),
      theta: Math.log(state.theta),
      thetaSpread: Math.log(state.theta) ** 2,
      noise: noiseVariance,
      dof: Math.log(state.dof),
      dofSpread: Math.log(state.dof / 25) ** 2,
      wraps: wrapLocations.length,
      firstWrap: wrapLocations[0] ?? 1,
      latent: Math.atan(latent[3] - latent[0]),
      residuals: meanOf(state.residualsOf(latent, wrapLocations).map((r) => Math.min(50, r ** 2 / noiseVariance))),
    };
  }
  return { drawPrior, drawData, steps: PAPER_STEPS, statistics };
}

export const SUBJECTS: Subject[] = [
  subjectOf('wgp', collapsed({ ...PRIORS, nugget: null }, 1, WGP_MOVES)),
  subjectOf('wgp with replicates', collapsed(PRIORS, 3, WGP_MOVES)),
  subjectOf('paper', paper()),
  subjectOf(
    'coupled',
    collapsed({ ...GAUSSIAN, noise: { ...PRIORS.noise, median: 1 } }, 1, sharedMoves(COUPLED_TURNS)),
  ),
  subjectOf('gp and manifold', collapsed(GAUSSIAN, 1, sharedMoves(0))),
  subjectOf('hierarchical', hierarchical({ ...PRIORS, nugget: null }, WGP_MOVES)),
  subjectOf('hierarchical over coupled', hierarchical(GAUSSIAN, sharedMoves(COUPLED_TURNS))),
];
