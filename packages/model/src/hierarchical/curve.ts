import { intervalOf, meanOf, varianceOf } from '../numerics/moments';
import { Random } from '../numerics/random';
import { dot, type Knots } from './knots';
import type { CurvePoint } from './types';
import type { UpperParameters } from './upper-level';

interface CurvePosterior {
  draws: UpperParameters[];
  knots: Knots[];
  /** The `at` that is level 1. */
  top: number;
  /** Converts e^δ to a slope in the data's units, sign included. */
  unit: number;
}

export function curveAt({ draws, knots, top, unit }: CurvePosterior, at: number[]): CurvePoint[] {
  const levels = at.map((value) => value / top);
  const features = knots.map((each) => each.features(levels));
  const scatterVariance = meanOf(Float64Array.from(draws, ({ scatter }) => (unit * scatter) ** 2));
  // Every level gets the same shocks, so that the band is smooth.
  const random = new Random(1);
  const shocks = draws.map(() => random.normal());
  return levels.map((level, i) => {
    const unexplained = features.map((rows) => Math.sqrt(Math.max(0, 1 - rows[i].reduce((sum, f) => sum + f * f, 0))));
    const slopes = Float64Array.from(draws, ({ offset, gain, amplitude, rung, weights }, n) => {
      const wiggle = dot(features[rung][i], weights) + unexplained[rung] * shocks[n];
      return unit * (offset + gain * level) * Math.exp(amplitude * wiggle);
    });
    const variance = varianceOf(slopes);
    const predictiveSd = Math.sqrt(variance + scatterVariance);
    return { at: at[i], mean: meanOf(slopes), sd: Math.sqrt(variance), interval: intervalOf(slopes), predictiveSd };
  });
}
