/** Ways to combine the views of a scan. Cross-validation gives each its weight. */
import { zeros } from '@tagrange/model/numerics';
import type { View } from '../slope/fit-scan';

export interface Blend {
  name: keyof typeof RECIPES;
  /** The power to which the likelihood is raised. Below 1 it widens the intervals, and above 1 it narrows them. */
  sharpness: number;
  weight: number;
}

/** The views see the same reads, so they are pooled by geometric mean, and never multiplied. */
const RECIPES = {
  phase: { views: ['phase'], prior: 0.04 },
  echo: { views: ['echo'], prior: 0.1 },
  direct: { views: ['direct'], prior: 0.1 },
  'echo+direct': { views: ['echo', 'direct'], prior: 0.76 },
} satisfies Record<string, { views: View[]; prior: number }>;

const SHARPNESS_PRIOR = [
  { sharpness: 1.4, prior: 0.45 },
  { sharpness: 1, prior: 0.45 },
  { sharpness: 0.55, prior: 0.1 },
];

/** Every blend, with its weight before any validation. */
export const BLENDS: Blend[] = Object.entries(RECIPES).flatMap(([name, recipe]) =>
  SHARPNESS_PRIOR.map(({ sharpness, prior }) => ({
    name: name as Blend['name'],
    sharpness,
    weight: recipe.prior * prior,
  })),
);

export type LogLikelihoods = Partial<Record<View, Float64Array>>;

/** A cell this far below the best, in log likelihood, holds no mass worth computing. */
const NEGLIGIBLE = 16;

/** The pooled log likelihood, less its highest value. Where a scan lacks a view, the next simpler one stands in. */
function pooled(name: Blend['name'], logLikelihoods: LogLikelihoods, cells: number): Float64Array {
  const { phase, echo = phase, direct = echo } = logLikelihoods;
  const available = { phase: phase ?? echo, echo, direct };
  const parts = RECIPES[name].views.flatMap((view) => available[view] ?? []);
  const logs = zeros(cells);
  for (const part of parts) for (let i = 0; i < cells; i++) logs[i] += part[i] / parts.length;
  let top = Number.NEGATIVE_INFINITY;
  for (let i = 0; i < cells; i++) if (logs[i] > top) top = logs[i];
  for (let i = 0; i < cells; i++) logs[i] -= top;
  return logs;
}

/** The posterior masses under a mixture of blends. They sum to the blends' weights. */
export function blendMasses(
  blends: readonly Blend[],
  logLikelihoods: LogLikelihoods,
  prior: Float64Array,
): Float64Array {
  const cells = prior.length;
  const [masses, part] = [zeros(cells), zeros(cells)];
  const pools: Partial<Record<Blend['name'], Float64Array>> = {};
  for (const { name, sharpness, weight } of blends) {
    pools[name] ??= pooled(name, logLikelihoods, cells);
    const logs = pools[name];
    // A sharpness above 1 was earned by the blend's own views, and not by a phase view that stands in for them.
    const power = name === 'phase' || logLikelihoods.echo ? sharpness : Math.min(1, sharpness);
    let total = 0;
    for (let i = 0; i < cells; i++) {
      const value = power * logs[i];
      part[i] = value > -NEGLIGIBLE ? prior[i] * Math.exp(value) : 0;
      total += part[i];
    }
    for (let i = 0; i < cells; i++) masses[i] += (weight / total) * part[i];
  }
  return masses;
}
