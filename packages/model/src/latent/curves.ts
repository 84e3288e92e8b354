import type { CurveDraw } from '../sampler';
import { bump, bumpCount, bumpPosition, REACH } from './basis';

const WINDOW = Math.ceil(2 * REACH);

/** Draws of the latent curve that can be read at any input. */
export class Curves {
  private readonly byLengthscale = new Map<number, number[]>();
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

  /**
   * Each draw's Z, in an array that the next call reuses.
   * Beyond the data, `shock` gives the standard normal weight of a bump that no input reached.
   */
  at(input: number, shock: (draw: number, bump: number) => number): Float64Array {
    const { heights, draws, values } = this;
    const isOutside = input < 0 || input > 1;
    for (const [lengthscale, members] of this.byLengthscale) {
      const position = bumpPosition(lengthscale, input);
      const first = Math.ceil(position - REACH);
      for (let k = 0; k < WINDOW; k++) heights[k] = bump(position - first - k);
      const from = Math.min(WINDOW, Math.max(0, -first));
      const to = Math.max(0, Math.min(WINDOW, bumpCount(lengthscale) - first));
      for (let member = 0; member < members.length; member++) {
        const n = members[member];
        const { parameters, weights } = draws[n];
        let value = parameters.intercept + parameters.slope * input;
        for (let k = from; k < to; k++) value += heights[k] * weights[first + k];
        for (let k = 0; isOutside && k < WINDOW; k++) {
          if (k < from || k >= to) value += heights[k] * parameters.amplitude * shock(n, first + k);
        }
        values[n] = value;
      }
    }
    return values;
  }
}
