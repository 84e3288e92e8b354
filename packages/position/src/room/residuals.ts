/** The degrees of freedom of every Student t here: echoes have heavy tails. `density` has its power written out. */
const FREEDOM = 5;
/** A residual beyond ten standard deviations is simply wrong, and no worse for being larger. */
const MAX_SQUARE = 100;

/** The weight that a Student t gives a residual, from its square in standard deviations. */
export function robustWeight(square: number): number {
  return (FREEDOM + 1) / (FREEDOM + square);
}

/** One quantity's residuals at the antennas that heard a tag. They share the tag's own offset, which is summed out. */
export class Residuals {
  readonly values: Float64Array;
  /** Zero where an antenna did not measure the quantity. */
  readonly precisions: Float64Array;
  /** The offset's posterior mean and variance, as of the last call of `density`. */
  offset = 0;
  offsetVariance = 0;

  constructor(size: number) {
    this.values = new Float64Array(size);
    this.precisions = new Float64Array(size);
  }

  /** Up to a constant factor, by Laplace's method about the offset after one robust reweighting. */
  density(priorMean: number, priorVariance: number): number {
    const { values, precisions } = this;
    let offset = priorMean;
    let precision = 0;
    for (let pass = 0; pass < 2; pass++) {
      let pull = priorMean / priorVariance;
      precision = 1 / priorVariance;
      for (let i = 0; i < values.length; i++) {
        const gap = values[i] - offset;
        const square = (gap * gap * precisions[i]) / (pass === 0 ? 1 + priorVariance * precisions[i] : 1);
        const weight = precisions[i] * robustWeight(square);
        pull += weight * values[i];
        precision += weight;
      }
      offset = pull / precision;
    }
    this.offset = offset;
    this.offsetVariance = 1 / precision;

    let scale = 1 / (priorVariance * precision);
    let tails = 1;
    for (let i = 0; i < values.length; i++) {
      if (precisions[i] === 0) continue;
      scale *= precisions[i];
      tails *= 1 + Math.min(MAX_SQUARE, this.square(i)) / FREEDOM;
    }
    return (Math.sqrt(scale) * Math.exp((-0.5 * (offset - priorMean) ** 2) / priorVariance)) / (tails * tails * tails);
  }

  /** In standard deviations, once the offset is taken out. */
  square(i: number): number {
    const gap = this.values[i] - this.offset;
    return gap * gap * this.precisions[i];
  }
}
