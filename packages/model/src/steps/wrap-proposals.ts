import { gapsOf } from '../design';
import type { Random } from '../numerics/random';

/** One way to unwrap the data, with the lengthscale and amplitude that suit it. */
export interface Unwrapping {
  /** For each input. */
  turns: Float64Array;
  rung: number;
  amplitude: number;
}

/** Changes of wrap numbers. Each is as likely as its reverse, and none depends on the chain's state. */
export class WrapProposals {
  /** Unwrappings to leap between, found before sampling, best first. */
  rivals: Unwrapping[] = [];
  /** The mean number of proposals in a sweep. */
  rate = 1;
  /** Running sums of the cubed gaps, since a turn hides most easily in a wide gap. */
  private readonly gapOdds: Float64Array;

  constructor(inputs: Float64Array) {
    let sum = 0;
    this.gapOdds = gapsOf(inputs).map((gap) => {
      sum += gap ** 3;
      return sum;
    });
  }

  /** Fills `turns`, and returns the change of rung and the factor on the amplitude that go with them. */
  propose(turns: Float64Array, random: Random): { rungs: number; stretch: number } {
    if (this.rivals.length > 1 && random.uniform() < 0.5) return this.leap(turns, random);
    turns.fill(0);
    do {
      const change = random.uniform() < 0.5 ? -1 : 1;
      for (let j = this.drawGap(random) + 1; j < turns.length; j++) turns[j] += change;
    } while (random.uniform() < 0.35);
    if (random.uniform() < 0.5) return { rungs: 0, stretch: 1 };
    return { rungs: random.below(9) - 4, stretch: Math.exp(random.normal()) };
  }

  /** To or from the best, and most often its closest rival. */
  private leap(turns: Float64Array, random: Random): { rungs: number; stretch: number } {
    const best = this.rivals[0];
    const other = this.rivals[1 + Math.floor(random.uniform() ** 2 * (this.rivals.length - 1))];
    const isLeaving = random.uniform() < 0.5;
    const from = isLeaving ? best : other;
    const to = isLeaving ? other : best;
    for (let j = 0; j < turns.length; j++) turns[j] = to.turns[j] - from.turns[j];
    return { rungs: to.rung - from.rung, stretch: to.amplitude / from.amplitude };
  }

  private drawGap(random: Random): number {
    let low = 0;
    let high = this.gapOdds.length - 1;
    const target = random.uniform() * this.gapOdds[high];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.gapOdds[middle] < target) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
