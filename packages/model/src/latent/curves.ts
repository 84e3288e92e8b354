import type { CurveDraw } from '../sampler';
import { bump, bumpCount, bumpPosition, REACH } from './basis';

const WINDOW = Math.ceil(2 * REACH);

/** The standard normal weight, in one draw, of a bump that no input of the data reached. */
type Shock = (draw: number, bump: number) => number;

/** Draws of the latent curve that can be read at any input. */
export class Curves {
  private readonly byLengthscale = new Map<number, number[]>();
  /** Of the bumps around the input in hand. */
  private readonly heights = new Float64Array(WINDOW);
  private readonly values: Float64Array;

  constructor(private readonly draws: CurveDraw[]) {
    this.values = new Float64Array(draws.length);
    for (const [n, { parameters }] of draws.entries()) {
      const members = this.byLengthscale.get(parameters.lengthscale) ?? [];
      members.push(n);
      this.byLengthscale.set(parameters.lengthscale, members);
    }
  }

  /** Each draw's Z, in an array that the next call reuses. */
  at(input: number, shock: Shock): Float64Array {
    for (const [lengthscale, members] of this.byLengthscale) {
      const position = bumpPosition(lengthscale, input);
      const first = Math.floor(position - REACH + 1);
      const count = bumpCount(lengthscale);
      for (let k = 0; k < WINDOW; k++) this.heights[k] = bump(position - first - k);
      this.setFitted(members, input, first, count);
      if (input < 0 || input > 1) this.addUnseen(members, first, count, shock);
    }
    return this.values;
  }

  private setFitted(members: number[], input: number, first: number, count: number): void {
    const { heights, draws, values } = this;
    const from = Math.max(0, first);
    const to = Math.min(count, first + WINDOW);
    for (let member = 0; member < members.length; member++) {
      const { parameters, weights } = draws[members[member]];
      let value = parameters.intercept + parameters.slope * input;
      for (let k = from; k < to; k++) value += heights[k - first] * weights[k];
      values[members[member]] = value;
    }
  }

  private addUnseen(members: number[], first: number, count: number, shock: Shock): void {
    for (let k = first; k < first + WINDOW; k++) {
      if (k >= 0 && k < count) continue;
      for (const n of members)
        this.values[n] += this.heights[k - first] * this.draws[n].parameters.amplitude * shock(n, k);
    }
  }
}
