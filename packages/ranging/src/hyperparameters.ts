/**
 * Learns hyperparameters by coordinate search on a lattice, one axis at a time. On a lattice, cross-validation folds
 * revisit the same points, and so can share their work.
 */

export interface Hyperparameter {
  valueAt(steps: number): number;
  /** The normal prior's standard deviation, in steps. */
  priorSteps: number;
}

/** A setting with a log-normal prior. `within` is one standard deviation; it and `step` are factors. */
export function positive(typical: number, within: number, step: number): Hyperparameter {
  return { valueAt: (steps) => typical * step ** steps, priorSteps: Math.log(within) / Math.log(step) };
}

/** A setting with a normal prior about zero. */
export function signed(sd: number, step: number): Hyperparameter {
  return { valueAt: (steps) => step * steps, priorSteps: sd / step };
}

const MAX_STEPS = 12;

function coordinateSearch(dimensions: number, score: (steps: readonly number[]) => number): number[] {
  let at = new Array<number>(dimensions).fill(0);
  let height = score(at);
  const seen = new Set([at.join()]);
  const improves = (axis: number, direction: number): boolean => {
    const next = at.with(axis, at[axis] + direction);
    if (Math.abs(next[axis]) > MAX_STEPS || seen.has(next.join())) return false;
    seen.add(next.join());
    const value = score(next);
    if (!(value > height)) return false;
    [at, height] = [next, value];
    return true;
  };
  // One step an axis a round, so that no setting runs off to explain what another explains better.
  for (let moved = true; moved; ) {
    moved = false;
    for (let axis = 0; axis < dimensions; axis++) moved = improves(axis, 1) || improves(axis, -1) || moved;
  }
  return at;
}

/** The values that maximise the log likelihood plus their log priors. */
export function mostProbable<Name extends string>(
  settings: Record<Name, Hyperparameter>,
  logLikelihood: (values: Record<Name, number>) => number,
): Record<Name, number> {
  const entries = Object.entries<Hyperparameter>(settings);
  const valuesAt = (steps: readonly number[]): Record<Name, number> =>
    Object.fromEntries(entries.map(([name, setting], i) => [name, setting.valueAt(steps[i])])) as Record<Name, number>;
  const logPrior = (steps: readonly number[]): number =>
    entries.reduce((total, [, setting], i) => total - 0.5 * (steps[i] / setting.priorSteps) ** 2, 0);
  return valuesAt(coordinateSearch(entries.length, (steps) => logLikelihood(valuesAt(steps)) + logPrior(steps)));
}
