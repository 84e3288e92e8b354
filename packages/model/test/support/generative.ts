/** The collapsed methods' models, run forwards. Few, noisy observations let every kind of move be accepted often. */
import { wrap } from '../../src/numerics/angles';
import { meanOf } from '../../src/numerics/moments';
import type { Random } from '../../src/numerics/random';
import { type LogNormal, logPrior, type Normal, type Priors } from '../../src/priors';
import { Chain, type Problem, problemOf } from '../../src/steps/chain';
import { findResiduals, weighObservations } from '../../src/steps/noise';
import { OFFSET_DOF } from '../../src/steps/offsets';

export const PRIORS: Priors = {
  slope: { mean: 3, sd: 4 },
  lengthscale: { median: 0.25, logSd: 0.4, min: 0.1, max: 0.7 },
  amplitude: { median: 1.5, logSd: 0.5, min: 0.01, max: 5 },
  noise: { median: 0.5, logSd: 0.5, min: 0.01, max: 4 },
  dof: { median: 4, logSd: 0.6, min: 1, max: 50 },
  nugget: { median: 0.3, logSd: 0.5, min: 0.01, max: 2 },
};

export function smallProblem(priors: Priors, replicates: number): Problem {
  const inputs = Float64Array.of(0, 0.1, 0.5, 0.6, 1);
  const starts = Int32Array.from({ length: inputs.length + 1 }, (_, j) => j * replicates);
  const problem = problemOf({ inputs, starts, observed: new Float64Array(inputs.length * replicates) }, priors);
  problem.wraps.rate = 3;
  problem.wraps.rivals = [
    { turns: Float64Array.of(0, 0, 0, 0, 0), rung: 4, amplitude: 1 },
    { turns: Float64Array.of(0, 0, 1, 1, 1), rung: 6, amplitude: 1.5 },
    { turns: Float64Array.of(0, 0, 0, 0, -1), rung: 3, amplitude: 2 },
  ];
  return problem;
}

export function drawLogNormal(prior: LogNormal, random: Random): number {
  for (;;) {
    const value = prior.median * Math.exp(prior.logSd * random.normal());
    if (value >= prior.min && value <= prior.max) return value;
  }
}

export function drawChain(problem: Problem, slopePrior: Normal, random: Random): Chain {
  const { priors, ladder } = problem;
  const chain = new Chain(problem);
  Object.assign(chain.slopePrior, slopePrior);
  do chain.rung = random.below(ladder.size);
  while (Math.log(random.uniform()) > logPrior(priors.lengthscale, ladder.basis(chain.rung).lengthscale));
  chain.amplitude = drawLogNormal(priors.amplitude, random);
  chain.noise = drawLogNormal(priors.noise, random);
  if (priors.dof) chain.dof = drawLogNormal(priors.dof, random);
  if (priors.nugget) chain.nugget = drawLogNormal(priors.nugget, random);
  chain.intercept = 2 * Math.PI * random.uniform();
  chain.slope = slopePrior.mean + slopePrior.sd * random.normal();
  chain.weights.set(chain.weights.map(() => chain.amplitude * random.normal()));
  ladder.basis(chain.rung).evaluate(chain.intercept, chain.slope, chain.weights, chain.curve);
  for (const j of chain.curve.keys()) {
    chain.offsetVariances[j] = (OFFSET_DOF * chain.nugget ** 2) / (2 * random.gamma(OFFSET_DOF / 2));
    chain.offsets[j] = Math.sqrt(chain.offsetVariances[j]) * random.normal();
  }
  return chain;
}

export function drawObservations(chain: Chain, random: Random): void {
  const { starts, observed } = chain.problem.design;
  for (const [j, level] of chain.curve.entries()) {
    for (let i = starts[j]; i < starts[j + 1]; i++) {
      chain.unwrapped[i] = level + chain.offsets[j] + chain.noise * random.student(chain.dof);
      observed[i] = wrap(chain.unwrapped[i]);
    }
  }
  weighObservations(chain, 0, random);
}

export function chainStatistics(chain: Chain): Record<string, number> {
  const { priors, ladder } = chain.problem;
  const squaredLog = (prior: LogNormal, value: number): number => Math.log(value / prior.median) ** 2;
  const meanLogSquare = (values: Float64Array): number => meanOf(values.map((value) => Math.log1p(value ** 2)));
  findResiduals(chain);
  return {
    slope: chain.slope,
    slopeSpread: ((chain.slope - chain.slopePrior.mean) / chain.slopePrior.sd) ** 2,
    intercept: Math.cos(chain.intercept),
    rung: chain.rung,
    rungSpread: squaredLog(priors.lengthscale, ladder.basis(chain.rung).lengthscale),
    amplitude: Math.log(chain.amplitude),
    amplitudeSpread: squaredLog(priors.amplitude, chain.amplitude),
    weights: meanLogSquare(chain.weights.subarray(0, ladder.basis(chain.rung).size).map((w) => w / chain.amplitude)),
    jump: Math.abs(chain.curve[2] - chain.curve[1]),
    noise: Math.log(chain.noise),
    noiseSpread: squaredLog(priors.noise, chain.noise),
    residuals: meanLogSquare(chain.residuals.map((residual) => residual / chain.noise)),
    ...(priors.dof && { dof: Math.log(chain.dof), dofSpread: squaredLog(priors.dof, chain.dof) }),
    ...(priors.nugget && {
      nugget: Math.log(chain.nugget),
      nuggetSpread: squaredLog(priors.nugget, chain.nugget),
      offsets: meanLogSquare(chain.offsets),
    }),
  };
}
