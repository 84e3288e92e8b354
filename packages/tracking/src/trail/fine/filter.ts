/** A Kalman filter that remembers its steps, so that it can be run backwards (Bryson and Frazier's smoother). */

/** The state begins with x, y and their rates. */
export const [X, Y, RATE_X, RATE_Y] = [0, 1, 2, 3];

/** A measurement's dependence on the few parts of the state that it touches. */
export type Terms = readonly (readonly [index: number, weight: number])[];

export interface Smoothed {
  /** x, y and their rates. */
  state: number[];
  /** Of x, of y, and between them. */
  covariance: [number, number, number];
}

interface Stage {
  keep: Float64Array;
  coastS: number;
  updates: { terms: Terms; gain: number[]; surprise: number; precision: number }[];
  /** After the updates: the first four parts of the mean, and their rows of the covariance. */
  head: number[];
  rows: number[];
}

/** Beyond this many standard deviations, a measurement is trusted less and less (Huber). */
const TRUSTED_SDS = 3;

export class Filter {
  readonly mean: Float64Array;
  private readonly covariance: Float64Array;
  private readonly stages: Stage[] = [];

  constructor(readonly size: number) {
    this.mean = new Float64Array(size);
    this.covariance = new Float64Array(size * size);
  }

  /** Opens a stage: the place coasts on, and then each part is multiplied by `keep`. Add the noise next. */
  advance(coastS: number, keep: Float64Array): void {
    const { mean, covariance, size } = this;
    this.closeStage();
    for (const place of [X, Y]) {
      const rate = place + RATE_X;
      mean[place] += coastS * mean[rate];
      for (let j = 0; j < size; j++) covariance[place * size + j] += coastS * covariance[rate * size + j];
      for (let i = 0; i < size; i++) covariance[i * size + place] += coastS * covariance[i * size + rate];
    }
    for (let i = 0; i < size; i++) {
      mean[i] *= keep[i];
      for (let j = 0; j < size; j++) covariance[i * size + j] *= keep[i] * keep[j];
    }
    this.stages.push({ keep, coastS, updates: [], head: [], rows: [] });
  }

  addNoise(i: number, j: number, covariance: number): void {
    this.covariance[i * this.size + j] += covariance;
    if (i !== j) this.covariance[j * this.size + i] += covariance;
  }

  /** Takes in that the terms sum to `value`, give or take. */
  measure(terms: Terms, value: number, noiseVariance: number): void {
    const { mean, covariance, size } = this;
    const gain: number[] = [];
    for (let i = 0; i < size; i++) {
      let total = 0;
      for (const term of terms) total += covariance[i * size + term[0]] * term[1];
      gain.push(total);
    }
    let [innovation, variance] = [value, noiseVariance];
    for (const [index, weight] of terms) {
      innovation -= weight * mean[index];
      variance += weight * gain[index];
    }
    const sds = Math.abs(innovation) / Math.sqrt(variance);
    const precision = Math.min(1, TRUSTED_SDS / sds) / variance;
    for (let i = 0; i < size; i++) {
      const own = gain[i] * precision;
      mean[i] += own * innovation;
      for (let j = 0, at = i * size; j < size; j++, at++) covariance[at] -= own * gain[j];
    }
    for (let i = 0; i < size; i++) gain[i] *= precision;
    this.stages[this.stages.length - 1].updates.push({ terms, gain, surprise: innovation * precision, precision });
  }

  /** Each stage given all the measurements. Without `withSpread`, which is dear, the covariances are the filter's. */
  smooth(withSpread: boolean): Smoothed[] {
    const { size } = this;
    this.closeStage();
    const adjoint = new Float64Array(size);
    const information = new Float64Array(withSpread ? size * size : 0);
    const smoothed = this.stages.toReversed().map((stage): Smoothed => {
      const { head, rows, updates, keep, coastS } = stage;
      const state = head.map((value, row) => value + dot(rows, row * size, adjoint));
      const between = (a: number, b: number): number => {
        let total = rows[a * size + b];
        const other = withSpread ? rows.slice(b * size, (b + 1) * size) : [];
        for (let i = 0; i < other.length; i++) total -= rows[a * size + i] * dot(information, i * size, other);
        return total;
      };
      const covariance: Smoothed['covariance'] = [between(X, X), between(Y, Y), between(X, Y)];
      for (const update of updates.toReversed()) {
        const surprise = update.surprise - dot(adjoint, 0, update.gain);
        for (const [index, weight] of update.terms) adjoint[index] += weight * surprise;
        if (withSpread) undoUpdate(information, update);
      }
      for (let i = 0; i < size; i++) adjoint[i] *= keep[i];
      for (const place of [X, Y]) adjoint[place + RATE_X] += coastS * adjoint[place];
      if (withSpread) undoAdvance(information, stage);
      return { state, covariance };
    });
    return smoothed.reverse();
  }

  private closeStage(): void {
    const stage = this.stages.at(-1);
    if (!stage) return;
    stage.head = [X, Y, RATE_X, RATE_Y].map((i) => this.mean[i]);
    stage.rows = [];
    for (let i = 0; i < 4 * this.size; i++) stage.rows.push(this.covariance[i]);
  }
}

function dot(values: ArrayLike<number>, from: number, other: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < other.length; i++) total += values[from + i] * other[i];
  return total;
}

/** Λ ← (I − Kh)ᵀ Λ (I − Kh) + hᵀh / variance. */
function undoUpdate(information: Float64Array, { terms, gain, precision }: Stage['updates'][number]): void {
  const size = gain.length;
  const pulled = gain.map((_, i) => dot(information, i * size, gain));
  const both = dot(pulled, 0, gain) + precision;
  for (const [index, weight] of terms) {
    for (let i = 0; i < size; i++) {
      information[index * size + i] -= weight * pulled[i];
      information[i * size + index] -= weight * pulled[i];
    }
    for (const [other, otherWeight] of terms) information[index * size + other] += both * weight * otherWeight;
  }
}

/** Λ ← Fᵀ Λ F. */
function undoAdvance(information: Float64Array, { keep, coastS }: Stage): void {
  const size = keep.length;
  for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) information[i * size + j] *= keep[i] * keep[j];
  for (const place of [X, Y]) {
    const rate = place + RATE_X;
    for (let j = 0; j < size; j++) information[rate * size + j] += coastS * information[place * size + j];
    for (let i = 0; i < size; i++) information[i * size + rate] += coastS * information[i * size + place];
  }
}
