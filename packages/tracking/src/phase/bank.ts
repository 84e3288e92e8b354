/** Keeps the few hypotheses that matter, and notes where they disagree about the count of turns. */

import { admit, type Candidate, type Hypothesis, realise } from './hypothesis';
import type { Look } from './looks';
import { DWELL, RATE, SHIFT, SIZE, SLOPE, varianceOf } from './state';

const MOST_HYPOTHESES = 40;
const MOST_CANDIDATES = 100;
/** Against the best one. */
const LEAST_WEIGHT = 1e-4;
const SAME_TURN_RAD = 1;

function shiftApartRad(a: Hypothesis, b: Hypothesis): number {
  return (a.mean[SHIFT] - b.mean[SHIFT]) * a.look.weights[SHIFT];
}

export function slopeVarianceOf(state: Hypothesis): number {
  return varianceOf(state, SLOPE) + varianceOf(state, SHIFT) + 2 * state.covariance[SHIFT * SIZE + SLOPE];
}

/** The variance that the other hypotheses add to the first one's slope. A few hops leave it several aliases. */
export function slopeDisagreement(bank: readonly Hypothesis[]): number {
  const slopeOf = ({ mean }: Hypothesis): number => mean[SLOPE] + mean[SHIFT];
  return bank.reduce((sum, other) => sum + other.weight * (slopeOf(other) - slopeOf(bank[0])) ** 2, 0);
}

/** Whether later reads could hardly tell the two apart. Whole half turns of shift leave no trace in them. */
function lookAlike(a: Hypothesis, b: Hypothesis): boolean {
  if (a.gait !== b.gait) return false;
  const [rateA, rateB] = [varianceOf(a, RATE), varianceOf(b, RATE)];
  // One that has just been jolted agrees with any rate, but is the only one ready for a new one.
  if (rateA > 9 * rateB || rateB > 9 * rateA) return false;
  if ((a.mean[RATE] - b.mean[RATE]) ** 2 > 2 * (rateA + rateB)) return false;
  if (Math.abs(a.mean[DWELL] - b.mean[DWELL]) > SAME_TURN_RAD / 2) return false;
  const apartRad = shiftApartRad(a, b);
  if (Math.abs(apartRad - Math.PI * Math.round(apartRad / Math.PI)) > SAME_TURN_RAD / 2) return false;
  const slopeM = a.mean[SLOPE] + a.mean[SHIFT] - b.mean[SLOPE] - b.mean[SHIFT];
  return slopeM ** 2 < 0.2 ** 2 + 2 * Math.min(varianceOf(a, SLOPE), varianceOf(b, SLOPE));
}

/** The last time at which the two had counted the same turns, or null if they still have. */
export function partedUs(a: Hypothesis, b: Hypothesis): number | null {
  // After a blind move any count is as good as another, so one that agrees does so by chance.
  if (b.blindUs > a.blindUs) return b.blindUs;
  if (Math.abs(shiftApartRad(a, b)) < Math.PI / 2) return null;
  let [ours, theirs] = [a, b];
  while (ours.parent && theirs.parent && Math.abs(shiftApartRad(ours, theirs)) > SAME_TURN_RAD) {
    ours = ours.parent;
    theirs = theirs.parent;
  }
  return ours.look.read.timeUs;
}

/** A rival this light does not stretch the time that is in doubt. */
const NEGLIGIBLE_RIVAL = 0.01;

function absorb(kept: Hypothesis, other: Hypothesis): void {
  const timeUs = other.weight > NEGLIGIBLE_RIVAL * kept.weight ? partedUs(kept, other) : null;
  if (timeUs !== null) {
    const { weight = 0, partedUs: earlierUs = timeUs } = kept.rivals ?? {};
    kept.rivals = { weight: weight + other.weight, partedUs: Math.min(earlierUs, timeUs) };
  }
  kept.weight += other.weight;
}

/** The likeliest first, with weights that sum to about 1. `evidence` is what they summed to before. */
export function select(candidates: readonly Candidate[], look: Look): { bank: Hypothesis[]; evidence: number } {
  let [evidence, best] = [0, 0];
  for (const { weight } of candidates) {
    evidence += weight;
    best = Math.max(best, weight);
  }
  const likely = candidates.filter(({ weight }) => weight >= LEAST_WEIGHT * best).sort((a, b) => b.weight - a.weight);
  const bank: Hypothesis[] = [];
  for (let i = 0; i < Math.min(likely.length, MOST_CANDIDATES) && bank.length < MOST_HYPOTHESES; i++) {
    likely[i].weight /= evidence;
    const next = realise(likely[i], look);
    const twin = bank.find((kept) => lookAlike(kept, next));
    if (twin) absorb(twin, next);
    else {
      admit(next, likely[i].parent);
      bank.push(next);
    }
  }
  return { bank: bank.sort((a, b) => b.weight - a.weight), evidence };
}
