import { RUNG_STEP } from '../latent/ladder';
import { TURN } from '../numerics/angles';
import type { Random } from '../numerics/random';
import { FLAT, logPrior } from '../priors';
import type { Chain } from './chain';

/** Integrates the curve out. Run the moves below after this, and `drawCurve` after them. */
export function collapseCurve(chain: Chain): void {
  const { precisions, meanPrecisions, offsetVariances, regression } = chain;
  for (let j = 0; j < precisions.length; j++) {
    precisions[j] = meanPrecisions[j] / (1 + meanPrecisions[j] * offsetVariances[j]);
  }
  regression.sums.load(chain.problem.ladder.basis(chain.rung), precisions, chain.means);
  while (!regression.factor(chain.amplitude)) {
    chain.amplitude /= 2;
    if (chain.amplitude < 1e-12) throw new RangeError('The values of y are too large to fit. Rescale them.');
  }
  chain.logPosterior = regression.logEvidence(chain.slopePrior) + logShapePrior(chain, chain.rung, chain.amplitude);
}

export function moveAmplitude(chain: Chain, random: Random): void {
  const amplitude = chain.amplitude * Math.exp((0.25 + 2.5 * random.uniform() ** 2) * random.normal());
  chain.spare.sums = chain.regression.sums;
  judgeSpare(chain, chain.rung, amplitude, random);
}

/** A longer lengthscale needs a larger amplitude to draw the same curve, so the two move together. */
export function moveLengthscale(chain: Chain, random: Random): void {
  const isLeap = random.uniform() < 0.15;
  const rungs = (1 + random.below(isLeap ? 16 : 3)) * (random.uniform() < 0.5 ? -1 : 1);
  const ridge = (isLeap ? 1 : 3) * random.uniform();
  const amplitude = chain.amplitude * Math.exp(-ridge * RUNG_STEP * rungs + 0.15 * random.normal());
  tryShape(chain, chain.rung + rungs, amplitude, chain.means, random);
}

/** Adds whole turns to runs of inputs. The curve is integrated out, so it follows them. */
export function moveWraps(chain: Chain, random: Random): void {
  const { turns, means, shiftedMeans, unwrapped, problem } = chain;
  if (turns.length < 2) return;
  const { rungs, stretch } = problem.wraps.propose(turns, random);
  for (let j = 0; j < turns.length; j++) shiftedMeans[j] = means[j] + TURN * turns[j];
  if (!tryShape(chain, chain.rung + rungs, chain.amplitude * stretch, shiftedMeans, random)) return;
  means.set(shiftedMeans);
  const { starts } = problem.design;
  for (let j = 0; j < turns.length; j++) {
    for (let i = starts[j]; i < starts[j + 1]; i++) unwrapped[i] += TURN * turns[j];
  }
}

/** Draws α, β and Z at once: given the scales, they are jointly Gaussian. */
export function drawCurve(chain: Chain, random: Random): void {
  chain.regression.drawLine(FLAT, chain.slopePrior, chain, random);
  chain.regression.drawWeights(chain, chain.weights, random);
  chain.problem.ladder.basis(chain.rung).evaluate(chain.intercept, chain.slope, chain.weights, chain.curve);
}

/** Sets the lengthscale and amplitude to the best on a coarse grid. This starts a chain; it is not a move. */
export function scanShapes(chain: Chain): void {
  const { ladder, priors } = chain.problem;
  collapseCurve(chain);
  for (let rung = 0; rung < ladder.size; rung += 3) {
    chain.loadSpare(rung, chain.means);
    for (let amplitude = 0.1; amplitude < priors.amplitude.max && chain.spare.factor(amplitude); amplitude *= 3) {
      const logPosterior = chain.spare.logEvidence(chain.slopePrior) + logShapePrior(chain, rung, amplitude);
      if (logPosterior <= chain.logPosterior) continue;
      chain.rung = rung;
      chain.amplitude = amplitude;
      chain.logPosterior = logPosterior;
    }
  }
  collapseCurve(chain);
}

function tryShape(chain: Chain, rung: number, amplitude: number, means: Float64Array, random: Random): boolean {
  if (rung < 0 || rung >= chain.problem.ladder.size) return false;
  chain.loadSpare(rung, means);
  return judgeSpare(chain, rung, amplitude, random);
}

/** Accepts or refuses the symmetric proposal that is loaded in the spare. */
function judgeSpare(chain: Chain, rung: number, amplitude: number, random: Random): boolean {
  const { spare } = chain;
  if (!spare.factor(amplitude)) return false;
  const logPosterior = spare.logEvidence(chain.slopePrior) + logShapePrior(chain, rung, amplitude);
  if (!random.accepts(logPosterior - chain.logPosterior)) return false;
  chain.rung = rung;
  chain.amplitude = amplitude;
  chain.logPosterior = logPosterior;
  chain.spare = chain.regression;
  chain.regression = spare;
  return true;
}

function logShapePrior({ problem: { priors, ladder } }: Chain, rung: number, amplitude: number): number {
  return logPrior(priors.lengthscale, ladder.basis(rung).lengthscale) + logPrior(priors.amplitude, amplitude);
}
