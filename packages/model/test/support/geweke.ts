/**
 * Geweke's (2004) joint-distribution test. A state drawn from the prior, with data drawn from it, is an exact
 * posterior draw. Alternating a correct sampler with fresh data keeps that distribution, so no statistic may
 * drift. Many short independent chains give an honest standard error, however slowly the sampler mixes.
 */
import { meanOf, varianceOf } from '../../src/numerics/moments';
import { Random } from '../../src/numerics/random';
import { type Step, sweep } from '../../src/steps/step';

export interface Model<State> {
  drawPrior(random: Random): State;
  drawData: Step<State>;
  steps: Step<State>[];
  statistics(state: State): Record<string, number>;
}

export interface Drift {
  statistic: string;
  /** In standard errors. */
  z: number;
}

export interface Subject {
  name: string;
  /** The steps that make a Metropolis-Hastings decision, in each of which a fault can be planted. */
  metropolisSteps: string[];
  worstDrift(chains: number, plantedIn?: string): Drift;
}

/** A correct sampler passes this on any of some 20 statistics about once in 800 runs. */
export const Z_LIMIT = 4;
const ROUNDS = 16;

/** Uses the tenth root of every acceptance ratio. */
class Crooked extends Random {
  decisions = 0;

  override accepts(logRatio: number): boolean {
    this.decisions++;
    return super.accepts(logRatio / 10);
  }
}

export function subjectOf<State>(name: string, model: Model<State>): Subject {
  function worstDrift(chains: number, plantedIn?: string): Drift {
    const random = new Random(1);
    const crooked = new Crooked(2);
    const steps = model.steps.map((step) => (step.name === plantedIn ? (state: State) => step(state, crooked) : step));
    const changes = Array.from({ length: chains }, () => changeAlong({ ...model, steps }, random));
    const drifts = Object.keys(changes[0]).map((statistic) => {
      const values = Float64Array.from(changes, (change) => change[statistic]);
      return { statistic, z: Math.abs(meanOf(values)) / Math.sqrt(varianceOf(values) / chains) };
    });
    return drifts.reduce((worst, drift) => (drift.z > worst.z || Number.isNaN(drift.z) ? drift : worst));
  }
  return { name, metropolisSteps: metropolisSteps(model), worstDrift };
}

/** Each statistic's mean over the rounds, less its exact first value. */
function changeAlong<State>(model: Model<State>, random: Random): Record<string, number> {
  const state = model.drawPrior(random);
  model.drawData(state, random);
  const change = model.statistics(state);
  for (const name in change) change[name] *= -1;
  for (let round = 0; round < ROUNDS; round++) {
    sweep(model.steps, state, random);
    for (const [name, value] of Object.entries(model.statistics(state))) change[name] += value / ROUNDS;
    model.drawData(state, random);
  }
  return change;
}

function metropolisSteps<State>(model: Model<State>): string[] {
  const random = new Random(1);
  const spies = model.steps.map((_, i) => new Crooked(i));
  const steps = model.steps.map((step, i) => (state: State) => step(state, spies[i]));
  for (let chain = 0; chain < 5; chain++) changeAlong({ ...model, steps }, random);
  return model.steps.filter((_, i) => spies[i].decisions > 0).map((step) => step.name);
}
