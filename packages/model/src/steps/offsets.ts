import type { Random } from '../numerics/random';
import type { Chain } from './chain';
import { walk } from './step';

/** Offsets are Student t too, since all the replicates of one input can be wrong together. */
export const OFFSET_DOF = 3;

/** Moves the nugget with the offsets integrated out, then draws the offsets and their scales. */
export function drawOffsets(chain: Chain, random: Random): void {
  const prior = chain.problem.priors.nugget;
  if (prior === null) return;
  const { curve, offsets, offsetVariances, means, meanPrecisions, nugget, shiftedMeans: gammas } = chain;
  const stepSize = Math.min(1.5, (2 + 6 * random.uniform()) / Math.sqrt(curve.length));
  chain.nugget = walk(nugget, stepSize, prior, (value) => logLikelihood(chain, (value / nugget) ** 2), random);
  const stretch = (chain.nugget / nugget) ** 2;
  random.fillGamma((OFFSET_DOF + 1) / 2, gammas);
  for (let j = 0; j < curve.length; j++) {
    const precision = meanPrecisions[j] + 1 / (stretch * offsetVariances[j]);
    offsets[j] = (meanPrecisions[j] * (means[j] - curve[j])) / precision + random.normal() / Math.sqrt(precision);
    offsetVariances[j] = (OFFSET_DOF * chain.nugget ** 2 + offsets[j] ** 2) / (2 * gammas[j]);
  }
}

function logLikelihood({ curve, offsetVariances, means, meanPrecisions }: Chain, stretch: number): number {
  let sum = 0;
  // Multiplying the variances saves a logarithm for each.
  let product = 1;
  for (let j = 0; j < curve.length; j++) {
    const variance = stretch * offsetVariances[j] + 1 / meanPrecisions[j];
    sum += (means[j] - curve[j]) ** 2 / variance;
    product *= variance;
    if (product < 1e-200 || product > 1e200) {
      sum += Math.log(product);
      product = 1;
    }
  }
  return -0.5 * (sum + Math.log(product));
}
