/**
 * The gradient and the information of the likelihood with every stay's place and offsets summed out. The gradient is
 * the posterior mean of the gradient with those known (Fisher's identity). The information is Gauss–Newton's, less the
 * part that the unknown place and offsets take up (a Schur complement, as in bundle adjustment).
 */
import type { Place } from '@tagrange/contract';
import { cholesky, solveLower } from '@tagrange/model/numerics';
import { TAG_SPREADS } from '../room/evidence';
import { robustWeight } from '../room/residuals';
import type { Draft } from './draft';
import { type Derivatives, derivativesAt, firstOfKind } from './parameters';
import { TAPE_SD_M, type Whereabouts } from './whereabouts';

/** A stay's own unknowns: x, y, and the tag's offsets of slope and level. */
const OWN = 4;
/** The information changes slowly with the place, so it is taken at only some of the draws. */
const INFORMATION_EVERY = 8;

export class NormalEquations {
  readonly gradient: Float64Array;
  /** Row-major, with the lower triangle filled. */
  readonly information: Float64Array;
  /** The diagonal of the information that there would be if every place and offset were known. */
  readonly completeDiagonal: Float64Array;

  constructor(
    private readonly draft: Draft,
    readonly size: number,
  ) {
    this.gradient = new Float64Array(size);
    this.information = new Float64Array(size * size);
    this.completeDiagonal = new Float64Array(size);
  }

  /** Adds one draw of a stay, whose evidence must have been left at that place and spread. */
  add(found: Whereabouts, draw: number, spread: number, share: number): void {
    const { evidence, placesM, stay } = found;
    const weight = (stay.weight * share) / placesM.length;
    const firstKind = firstOfKind(this.draft, stay.kind);
    const rows = evidence.links.flatMap(({ law, antenna }, link) =>
      derivativesAt(law, antenna, ...placesM[draw]).map((derivatives, quantity): Row => {
        const residuals = quantity === 0 ? evidence.slopes : evidence.levels;
        const precision = residuals.precisions[link] * robustWeight(residuals.square(link));
        derivatives.indexes.push(firstKind + quantity);
        derivatives.values.push(1);
        const pull = weight * precision * (residuals.values[link] - residuals.offset);
        for (let i = 0; i < derivatives.indexes.length; i++)
          this.gradient[derivatives.indexes[i]] += pull * derivatives.values[i];
        return { derivatives, quantity, precision };
      }),
    );
    if (placesM.length === 1) this.inform(rows, this.ownPrior(found, placesM[draw], spread), weight);
    else if (draw % INFORMATION_EVERY === INFORMATION_EVERY / 2) {
      this.inform(rows, this.ownPrior(found, placesM[draw], spread), weight * INFORMATION_EVERY);
    }
  }

  /** The prior precision of the stay's own unknowns. An even spread over the floor counts as a normal as wide. */
  private ownPrior({ stay, evidence }: Whereabouts, [xM, yM]: Place, spread: number): Float64Array {
    const [low, high] = this.draft.boundsM;
    const own = new Float64Array(OWN * OWN);
    for (const axis of [0, 1]) own[axis * OWN + axis] = stay.placeM ? 1e6 : 12 / (high[axis] - low[axis]) ** 2;
    own[2 * OWN + 2] = TAG_SPREADS[spread].slopeM ** -2;
    own[3 * OWN + 3] = TAG_SPREADS[spread].levelDb ** -2;
    for (const { law } of evidence.links.filter(({ distanceM }) => distanceM !== undefined)) {
      const [x, y] = [xM - law.positionM[0], yM - law.positionM[1]].map((along) => along / law.distanceM / TAPE_SD_M);
      own[0] += x * x;
      own[OWN] += x * y;
      own[OWN + 1] += y * y;
    }
    return own;
  }

  private inform(rows: readonly Row[], own: Float64Array, weight: number): void {
    const { information, size } = this;
    const shared = new Map<number, Float64Array>();
    for (const { derivatives, quantity, precision } of rows) {
      const { indexes, values, byX, byY } = derivatives;
      const byOwn = [byX, byY, 1 - quantity, quantity];
      for (let a = 0; a < OWN; a++) for (let b = 0; b <= a; b++) own[a * OWN + b] += precision * byOwn[a] * byOwn[b];
      for (let i = 0; i < indexes.length; i++) {
        const scaled = precision * values[i];
        for (let j = 0; j <= i; j++) information[indexes[i] * size + indexes[j]] += weight * scaled * values[j];
        this.completeDiagonal[indexes[i]] += weight * scaled * values[i];
        const column = shared.get(indexes[i]) ?? new Float64Array(OWN);
        shared.set(indexes[i], column);
        for (let a = 0; a < OWN; a++) column[a] += scaled * byOwn[a];
      }
    }
    cholesky(own, OWN);
    const columns = [...shared].sort((a, b) => a[0] - b[0]);
    for (let i = 0; i < columns.length; i++) {
      const [row, a] = columns[i];
      solveLower(own, OWN, a);
      for (let j = 0; j <= i; j++) {
        const b = columns[j][1];
        information[row * size + columns[j][0]] -= weight * (a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3]);
      }
    }
  }
}

interface Row {
  derivatives: Derivatives;
  /** 0 for a slope, and 1 for a level. */
  quantity: number;
  precision: number;
}
