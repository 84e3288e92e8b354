/** Ways to combine the views of a scan. Cross-validation gives each its weight. */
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

/** The blend's posterior masses, which sum to 1. Where a scan lacks a view, the next simpler one stands in. */
export function blendMasses(
  { name, sharpness }: Blend,
  logLikelihoods: LogLikelihoods,
  prior: Float64Array,
): Float64Array {
  const { phase, echo = phase, direct = echo } = logLikelihoods;
  const available = { phase: phase ?? echo, echo, direct };
  const parts = RECIPES[name].views.flatMap((view) => available[view] ?? []);
  // A sharpness above 1 was earned by the blend's own views, and not by a phase view that stands in for them.
  const power = name === 'phase' || logLikelihoods.echo ? sharpness : Math.min(1, sharpness);
  const logs = new Float64Array(prior.length);
  for (const part of parts) for (let i = 0; i < logs.length; i++) logs[i] += (power * part[i]) / parts.length;
  const top = logs.reduce((a, b) => Math.max(a, b));
  const masses = logs.map((value, i) => prior[i] * Math.exp(value - top));
  const total = masses.reduce((a, b) => a + b);
  return masses.map((value) => value / total);
}
