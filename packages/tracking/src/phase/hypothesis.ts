/** One account of the reads so far: a gait and a count of half turns for each. Given those, the model is linear. */
import type { Gait, Move } from './gaits';
import { advance, forecasts, pushOn, sharedWith } from './kalman';
import type { Look } from './looks';
import { filled, type Gaussian, KEPT_ROWS, RATE, SHIFT, SIZE } from './state';

export interface Hypothesis extends Gaussian {
  /** Every row of the covariance, while the hypothesis is in the bank. Before and after, it is empty. */
  whole: number[];
  parent: Hypothesis | null;
  look: Look;
  move: Move;
  gait: Gait;
  weight: number;
  /** Null where the read was set aside as an outlier. */
  correction: { shared: number[]; innovationRad: number; variance: number } | null;
  /** Whether the last read was off by a half turn, and how often reads were, in each of `flipContext`'s cases. */
  flipped: boolean;
  flipRates: number[];
  noiseVariance: number;
  /** The time of the read before the last move whose turns were not counted. */
  blindUs: number;
  /** Accounts with another count of turns that were folded into this one: their weight, and when they parted from it. */
  rivals: { weight: number; partedUs: number } | null;
}

/** A hypothesis whose state is not yet worked out. */
export interface Candidate {
  parent: Hypothesis;
  move: Move;
  lean: number[];
  weight: number;
  /** Null for an outlier. */
  innovationRad: number | null;
  variance: number;
  flipped: boolean;
}

export const FIRST_NOISE_RAD = 0.1;
const NOISE_RAD = { least: 0.05, most: 0.3 };
/** Many programs stamp a read when it reaches them, and for a moving tag a wrong time is a wrong phase. */
const STAMP_ERROR_S = 0.002;
const OUTLIER_CHANCE = 0.01;
/** After a read that was not flipped, and after one that was; within a dwell, then across a hop. */
export const FIRST_FLIP_RATES = [0.03, 0.5, 0.03, 0.5];
const FLIP_RATE = { least: 0.002, most: 0.998 };
/** Each read moves the learned rates and noise by this share. */
const LEARNING = 0.05;
/** Whether a reader flips must be learned within the first hops, before a flip is taken for a wrong slope. */
const FIRST_LEARNING = 0.2;
const REACH_SDS = 4;

function flipContext({ flipped }: Hypothesis, { hopped }: Look): number {
  return (hopped ? 2 : 0) + (flipped ? 1 : 0);
}

/** Adds the ways in which `parent` can explain the read. Weights are against a phase that is pure chance. */
export function propose(parent: Hypothesis, moves: readonly Move[], look: Look, candidates: Candidate[]): void {
  const stampRad = STAMP_ERROR_S * parent.mean[RATE] * look.weights[SHIFT];
  const noise = parent.noiseVariance * look.fade + stampRad ** 2;
  const flipRate = parent.flipRates[flipContext(parent, look)];
  const all = forecasts(parent.mean, parent.whole, moves, look.weights);
  for (let i = 0; i < moves.length; i++) {
    const move = moves[i];
    const forecast = all[i];
    const { lean } = forecast;
    const prior = parent.weight * move.chance;
    const variance = forecast.variance + noise;
    const offRad = look.read.phaseRad - forecast.phaseRad;
    if (move.blind) {
      const innovationRad = offRad - 2 * Math.PI * Math.round(offRad / (2 * Math.PI));
      candidates.push({ parent, move, lean, weight: prior, innovationRad, variance, flipped: false });
      continue;
    }
    const { flipped } = parent;
    if (i === 0)
      candidates.push({ parent, move, lean, weight: prior * OUTLIER_CHANCE, innovationRad: null, variance, flipped });
    const reachRad = REACH_SDS * Math.sqrt(variance);
    const scale = prior * Math.sqrt((2 * Math.PI) / variance);
    for (let halves = Math.ceil((offRad - reachRad) / Math.PI); halves * Math.PI <= offRad + reachRad; halves++) {
      const innovationRad = offRad - halves * Math.PI;
      const isOdd = halves % 2 !== 0;
      const weight = scale * (isOdd ? flipRate : 1 - flipRate) * Math.exp(-(innovationRad ** 2) / (2 * variance));
      candidates.push({ parent, move, lean, weight, innovationRad, variance, flipped: isOdd });
    }
  }
}

function clamp(value: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, value));
}

const NOT_IN_BANK = filled(0, 0);
/** Whole covariances are most of what following a tag would allocate, so they are used again. */
const spare: number[][] = [];

/** Readies a hypothesis for the next read. Its parent must still be in the bank. */
export function admit(hypothesis: Hypothesis, parent: Hypothesis): void {
  hypothesis.whole = advance(
    parent.whole,
    hypothesis.move,
    hypothesis.correction,
    spare.pop() ?? filled(0, SIZE * SIZE),
  );
}

export function retire(hypothesis: Hypothesis): void {
  spare.push(hypothesis.whole);
  hypothesis.whole = NOT_IN_BANK;
}

export function realise(
  { parent, move, lean, weight, innovationRad, variance, flipped }: Candidate,
  look: Look,
): Hypothesis {
  const mean = pushOn(move, parent.mean);
  let { flipRates, noiseVariance } = parent;
  let correction: Hypothesis['correction'] = null;
  if (innovationRad !== null) {
    const shared = sharedWith(move, lean, look.weights);
    for (let i = 0; i < SIZE; i++) mean[i] += (shared[i] * innovationRad) / variance;
    correction = { shared, innovationRad, variance };
    const context = flipContext(parent, look);
    const rate =
      flipRates[context] +
      Math.max(LEARNING, FIRST_LEARNING / (1 + look.hops / 4)) * (Number(flipped) - flipRates[context]);
    flipRates = flipRates.slice();
    flipRates[context] = clamp(rate, FLIP_RATE.least, FLIP_RATE.most);
    // A step up the likelihood's gradient, so that a read teaches only as far as noise explains its spread.
    const step = LEARNING * (noiseVariance / variance) ** 2 * (innovationRad ** 2 - variance);
    noiseVariance = clamp(noiseVariance + step, NOISE_RAD.least ** 2, NOISE_RAD.most ** 2);
  }
  const { gait } = move;
  return {
    mean,
    covariance: advance(parent.whole, move, correction, filled(0, KEPT_ROWS * SIZE)),
    whole: NOT_IN_BANK,
    parent,
    look,
    move,
    gait,
    weight,
    correction,
    flipped,
    flipRates,
    noiseVariance,
    blindUs: move.blind ? parent.look.read.timeUs : parent.blindUs,
    rivals: null,
  };
}
