import type { LogNormal } from '../priors';
import { Basis } from './basis';

/** The log ratio between neighbouring lengthscales. */
export const RUNG_STEP = Math.log(2) / 4;
/** Tabulated inputs to keep, at about 270 bytes each. */
const CACHED_INPUTS = 500_000;

/** The lengthscale takes values on a geometric ladder, so that each one's basis is tabulated once. */
export class Ladder {
  readonly size: number;
  private readonly bases = new Map<number, Basis>();

  constructor(
    private readonly inputs: Float64Array,
    private readonly prior: LogNormal,
  ) {
    this.size = Math.floor(Math.log(prior.max / prior.min) / RUNG_STEP) + 1;
  }

  /** Rung 0 is the longest. */
  basis(rung: number): Basis {
    let basis = this.bases.get(rung);
    if (basis === undefined) {
      if (this.bases.size > Math.max(4, CACHED_INPUTS / this.inputs.length)) this.bases.clear();
      basis = new Basis(this.inputs, this.prior.max * Math.exp(-RUNG_STEP * rung));
      this.bases.set(rung, basis);
    }
    return basis;
  }
}
