/** How well each distance explains a scan, under one view's curves. */
import type { Curves } from '../calibration/curves';
import { collapse, type Mixture, type Signal } from '../signal';
import { logEdges } from './belief';

/** The curves are smooth, so they are computed at every few cells, and joined by lines. */
const CELLS_PER_KNOT = 8;
/** A tag of another make, or one that is turned away or stuck to metal or water, differs by this much more. */
const UNLIKE = { slopeM: 0.4, levelDb: 7 };
/** The chance of that, for a tag that was calibrated and for any other. */
const UNLIKE_CHANCE = { calibrated: 0.03, other: 0.05 };

function between(a: Signal, b: Signal, share: number): Signal {
  return {
    slopeM: a.slopeM + share * (b.slopeM - a.slopeM),
    levelDb: a.levelDb + share * (b.levelDb - a.levelDb),
    slopeVariance: a.slopeVariance + share * (b.slopeVariance - a.slopeVariance),
    levelVariance: a.levelVariance + share * (b.levelVariance - a.levelVariance),
    covariance: a.covariance + share * (b.covariance - a.covariance),
  };
}

/** The squared Mahalanobis distance between two signals, and the determinant of their summed covariance. */
export function discrepancy(a: Signal, b: Signal): { squared: number; determinant: number } {
  const [slope, level] = [a.slopeM - b.slopeM, a.levelDb - b.levelDb];
  const slopeVariance = a.slopeVariance + b.slopeVariance;
  const levelVariance = a.levelVariance + b.levelVariance;
  const covariance = a.covariance + b.covariance;
  const determinant = slopeVariance * levelVariance - covariance * covariance;
  const squared =
    (slope * slope * levelVariance - 2 * slope * level * covariance + level * level * slopeVariance) / determinant;
  return { squared, determinant };
}

/** How many standard deviations apart the slopes are. */
export function slopeGap(a: Signal, b: Signal): number {
  return Math.abs(a.slopeM - b.slopeM) / Math.sqrt(a.slopeVariance + b.slopeVariance);
}

/** A Student t with 10 degrees of freedom, since the scatter is itself estimated, and echoes have heavy tails. */
function addDensity(values: Float64Array, signal: Signal, table: readonly Signal[], weight: number): void {
  for (let cell = 0; cell < values.length; cell++) {
    const { squared, determinant } = discrepancy(signal, table[cell]);
    const base = 1 + squared / 10;
    const cube = base * base * base;
    values[cell] += weight / (cube * cube * Math.sqrt(determinant));
  }
}

/** Curves laid on a grid of cells. */
export class Likelihood {
  private readonly tables = new Map<string | null, Signal[]>();

  constructor(
    private readonly curves: Curves,
    private readonly edgesM: Float64Array,
  ) {}

  /** One value a cell, on any scale. */
  of(mixture: Mixture, epc: string): Float64Array {
    const values = new Float64Array(this.edgesM.length - 1);
    const isKnown = this.curves.points.some((point) => point.epc === epc);
    const unlikeChance = isKnown ? UNLIKE_CHANCE.calibrated : UNLIKE_CHANCE.other;
    const centre = collapse(mixture);
    const table = this.table(isKnown ? epc : null);
    for (const part of mixture)
      addDensity(values, this.curves.scattered(part, centre), table, (1 - unlikeChance) * part.weight);
    const signal = this.curves.scattered(centre);
    const slopeVariance = signal.slopeVariance + UNLIKE.slopeM ** 2;
    const levelVariance = signal.levelVariance + UNLIKE.levelDb ** 2;
    addDensity(values, { ...signal, slopeVariance, levelVariance }, table, unlikeChance);
    return values;
  }

  /** The cell whose slope is nearest to the scan's, and how many standard deviations remain. */
  nearestSlope(mixture: Mixture): { distanceM: number; gap: number } {
    const signal = this.curves.scattered(collapse(mixture));
    const table = this.table(null);
    const offsets = table.map((expected) => Math.abs(expected.slopeM - signal.slopeM));
    const cell = offsets.indexOf(Math.min(...offsets));
    return { distanceM: this.edgesM[cell], gap: slopeGap(signal, table[cell]) };
  }

  private table(epc: string | null): Signal[] {
    const known = this.tables.get(epc);
    if (known) return known;
    const cells = this.edgesM.length - 1;
    const knots = Array.from(logEdges(this.edgesM[cells], cells / CELLS_PER_KNOT), (at) => this.curves.at(at, epc));
    const table = Array.from({ length: cells }, (_, cell) => {
      const knot = Math.floor(cell / CELLS_PER_KNOT);
      return between(knots[knot], knots[knot + 1], (cell + 0.5) / CELLS_PER_KNOT - knot);
    });
    this.tables.set(epc, table);
    return table;
  }
}
