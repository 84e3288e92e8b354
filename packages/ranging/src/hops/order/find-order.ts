/**
 * Works out which channel index is which frequency. Neighbouring channels have like phases and levels in every scan,
 * so the right order is the one along which all scans are smooth.
 */
import { best, clamp, mean, median, sum } from '../../statistics';
import {
  type Chain,
  chainScore,
  errorsAlong,
  fitChains,
  meanStepScore,
  type Order,
  roughChains,
  stepScore,
} from './chain';
import type { Profile } from './profile';
import { climb, greedyOrder, Scores } from './search';

export interface FoundOrder {
  /** Along it, phase falls. */
  order: Order;
  /** The log likelihood by which it beats the next best order. */
  margin: number;
  /** How many unlike scans the profiles amount to. */
  unlikeScans: number;
  /** For each profile, whether its phase follows the order. */
  follows: boolean[];
  /** Whether phase rises along the order in some scans that follow it, and falls in others. */
  signsDiffer: boolean;
}

/**
 * Where the search starts: phase steps from one channel to the next. Scans of much the same slope also look smooth when
 * channels half a turn apart are interleaved, and a start near the true step is what gets past that.
 */
const START_STEPS_RAD = [0, -0.08, -0.14, -0.2, -0.27, -0.35, -0.45, -0.6, -0.8];
const ROUGH_ROUNDS = 4;
const FINE_ROUNDS = 3;
const FINALISTS = 3;
/** Chance alone seldom correlates two chains' errors by more. */
const CHANCE_CORRELATION = 0.3;
/** The mean score of a phase step in a scan that follows the order. Random phases earn about 0. */
const MIN_STEP_SCORE = 0.3;

/** Each channel's score from the one before it alone, which is fifty times cheaper. */
function roughScores(chains: readonly Chain[], count: number, order?: Order): Scores {
  const steps = new Float64Array((count + 1) * count);
  for (const chain of chains) {
    const ifUnheard = order ? meanStepScore(chain, order) / 2 : 0;
    for (let from = 0; from < count; from++) {
      for (let to = 0; to < count; to++) {
        const score = stepScore(chain, from, to);
        steps[from * count + to] += Number.isNaN(score) ? ifUnheard : score;
      }
    }
  }
  return new Scores(count, (_, from, to) => steps[from * count + to]);
}

function scoreAlong(chains: readonly Chain[], order: Order, weights?: readonly number[]): number {
  const along = (chain: Chain): number => sum(order.map((c, i) => chainScore(chain, order[i - 2], order[i - 1], c)));
  return sum(chains.map((chain, k) => (weights?.[k] ?? 1) * along(chain)));
}

function fineScores(chains: readonly Chain[], count: number, weights: readonly number[]): Scores {
  return new Scores(count, (a, b, c) => {
    let total = 0;
    for (let k = 0; k < chains.length; k++) total += weights[k] * chainScore(chains[k], a, b, c);
    return total;
  });
}

function correlation(a: readonly number[], b: readonly number[]): number {
  const both = [...a.keys()].filter((i) => Number.isFinite(a[i] + b[i]));
  const product = (x: readonly number[], y: readonly number[]): number => sum(both.map((i) => x[i] * y[i]));
  return product(a, b) / Math.sqrt(product(a, a) * product(b, b)) || 0;
}

/** Scans from one place share their echoes, and so their mistakes. Each counts for its share of such a group. */
function weightsOf(chains: readonly Chain[], order: Order): number[] {
  const errors = chains.map((chain) => errorsAlong(chain, order).map((error) => clamp(error / chain.scale, -2, 2)));
  return chains.map(({ kind }, k) => {
    const alike = errors.flatMap((other, j) =>
      chains[j].kind === kind && j !== k ? correlation(errors[k], other) : [],
    );
    return 1 / (1 + sum(alike.filter((value) => value > CHANCE_CORRELATION)));
  });
}

/** The same order or its reverse, whichever most phases fall along. */
function falling(profiles: readonly Profile[], order: Order): Order {
  return median(profiles.map((profile) => fitChains(profile, order)[0].step)) > 0 ? order.toReversed() : order;
}

export function findOrder(profiles: readonly Profile[], count: number): FoundOrder {
  const chainsAlong = (order: Order): Chain[] => profiles.flatMap((profile) => fitChains(profile, order));
  const isSame = (a: Order, b: Order): boolean => a.every((channel, i) => channel === b[i]);

  function roughOrder(stepRad: number): Order {
    const first = roughScores(
      profiles.flatMap((profile) => roughChains(profile, stepRad)),
      count,
    );
    let order = climb(first, greedyOrder(first)).order;
    for (let round = 0, before: Order = []; round < ROUGH_ROUNDS && !isSame(order, before); round++) {
      before = order;
      const scores = roughScores(chainsAlong(order), count, order);
      order = climb(
        scores,
        best([order, greedyOrder(scores)], (start) => scores.of(start)),
      ).order;
    }
    return falling(profiles, order);
  }

  function refine(start: Order): { order: Order; margin: number; weights: number[] } {
    for (let round = 1, order = start; ; round++) {
      const chains = chainsAlong(order);
      const weights = weightsOf(chains, order);
      const top = climb(fineScores(chains, count, weights), order);
      if (isSame(top.order, order)) return { ...top, weights };
      if (round === FINE_ROUNDS) return { ...top, margin: 0, weights };
      order = top.order;
    }
  }

  const rough = [...new Map(START_STEPS_RAD.map(roughOrder).map((order) => [order.join(), order])).values()]
    .map((order) => ({ order, score: scoreAlong(chainsAlong(order), order) }))
    .sort((a, b) => b.score - a.score);
  const finalists = rough.slice(0, FINALISTS).map(({ order }) => refine(order));
  const winner = best(finalists, ({ order }) => scoreAlong(chainsAlong(order), order));
  const order = falling(profiles, winner.order);
  const weighed = (some: Order): number => scoreAlong(chainsAlong(some), some, winner.weights);
  const rivals = [...finalists, ...rough]
    .map((other) => falling(profiles, other.order))
    .filter((other) => !isSame(other, order));

  const phases = profiles.map((profile) => fitChains(profile, order)[0]);
  const follows = phases.map((chain) => meanStepScore(chain, order) > MIN_STEP_SCORE);
  return {
    order,
    margin: Math.min(winner.margin, ...rivals.map((rival) => weighed(order) - weighed(rival))),
    unlikeScans: sum(follows.map((does, i) => (does ? winner.weights[2 * i] : 0))),
    follows,
    signsDiffer: mean(phases.filter((_, i) => follows[i]).map(({ step }) => Number(step > 0))) > 0.25,
  };
}
