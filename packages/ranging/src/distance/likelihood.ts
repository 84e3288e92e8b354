/** How well each distance explains a scan, under one view's curves. */
import type { Curves } from '../calibration/curves';
import { type Identity, STRANGER } from '../kinds/identity';
import { collapse, type Mixture, type Signal } from '../signal';
import { sum } from '../statistics';
import { logEdges } from './belief';

/** The curves are smooth, so they are computed at every few cells, and joined by lines. */
const CELLS_PER_KNOT = 8;
/** Ways in which a scan can stray from its tag's curves, beyond the usual scatter. */
const MISHAPS = [
  // The tag is turned away, or has been put against metal or water.
  { chance: 0.03, slopeM: 0.4, levelDb: 7 },
  // The transmit power is not what it was, or the tag is off the antenna's axis. Only the slope can tell.
  { chance: 0.3, slopeM: 0, levelDb: 6 },
];
const USUAL_CHANCE = 1 - sum(MISHAPS.map(({ chance }) => chance));

/** A look's channels are too few to show how strong its echoes are, so its own variances are too small by this factor. */
const LOOK_INFLATION = 1.5;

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

function addMishaps(values: Float64Array, signal: Signal, table: readonly Signal[], weight: number): void {
  for (const { chance, slopeM, levelDb } of MISHAPS) {
    const slopeVariance = signal.slopeVariance + slopeM ** 2;
    const levelVariance = signal.levelVariance + levelDb ** 2;
    addDensity(values, { ...signal, slopeVariance, levelVariance }, table, weight * chance);
  }
}

/** Curves laid on a grid of cells. */
export class Likelihood {
  private readonly tables = new Map<string, Signal[]>();

  constructor(
    readonly curves: Curves,
    private readonly edgesM: Float64Array,
  ) {}

  /** One value a cell, on any scale. */
  of(mixture: Mixture, identity: Identity): Float64Array {
    const values = new Float64Array(this.edgesM.length - 1);
    const table = this.table(identity);
    const centre = collapse(mixture);
    for (const part of mixture)
      addDensity(values, this.curves.scattered(part, centre), table, USUAL_CHANCE * part.weight);
    addMishaps(values, this.curves.scattered(centre), table, 1);
    return values;
  }

  /** The same for a short look, whose parts are rival slopes and have no common centre. */
  ofLook(mixture: Mixture, identity: Identity): Float64Array {
    const values = new Float64Array(this.edgesM.length - 1);
    const table = this.table(identity);
    const { slopeScatterM, levelScatterDb } = this.curves.settings;
    for (const part of mixture) {
      const signal = {
        ...part,
        slopeVariance: LOOK_INFLATION * part.slopeVariance + slopeScatterM ** 2,
        levelVariance: LOOK_INFLATION * part.levelVariance + levelScatterDb ** 2,
        covariance: LOOK_INFLATION * part.covariance,
      };
      addDensity(values, signal, table, USUAL_CHANCE * part.weight);
      addMishaps(values, signal, table, part.weight);
    }
    return values;
  }

  /** The cell whose slope is nearest to the scan's, and how many standard deviations remain. */
  nearestSlope(mixture: Mixture): { distanceM: number; gap: number } {
    const signal = this.curves.scattered(collapse(mixture));
    const table = this.table(STRANGER);
    const offsets = table.map((expected) => Math.abs(expected.slopeM - signal.slopeM));
    const cell = offsets.indexOf(Math.min(...offsets));
    return { distanceM: this.edgesM[cell], gap: slopeGap(signal, table[cell]) };
  }

  /** There is one table for each measured tag and kind, and one for all other tags. */
  private table(identity: Identity): Signal[] {
    const known = this.curves.known(identity);
    const key = `${known.epc} ${known.kind}`;
    const cached = this.tables.get(key);
    if (cached) return cached;
    const cells = this.edgesM.length - 1;
    const knots = Array.from(logEdges(this.edgesM[cells], cells / CELLS_PER_KNOT), (at) => this.curves.at(at, known));
    const table = Array.from({ length: cells }, (_, cell) => {
      const knot = Math.floor(cell / CELLS_PER_KNOT);
      return between(knots[knot], knots[knot + 1], (cell + 0.5) / CELLS_PER_KNOT - knot);
    });
    this.tables.set(key, table);
    return table;
  }
}
