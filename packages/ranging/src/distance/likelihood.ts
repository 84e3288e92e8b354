/** How well each distance explains a scan, under one view's curves. */
import { zeros } from '@tagrange/model/numerics';
import type { Curves } from '../calibration/curves';
import { type Identity, STRANGER } from '../kinds/identity';
import { collapse, type Mixture, type Signal } from '../signal';
import { logEdges } from './belief';

/** The curves are smooth, so they are computed at every few cells, and joined by lines. */
const CELLS_PER_KNOT = 8;
/** Ways in which a scan can stray from its tag's curves, beyond the usual scatter. */
const MISHAPS = {
  /** The tag is turned away, or has been put against metal or water. */
  detuned: { slopeM: 0.4, levelDb: 7 },
  /** The tag is in a fade or off the antenna's axis, or the transmit power has changed. Only the slope can tell. */
  offLevel: { slopeM: 0, levelDb: 6 },
};
const DETUNED_CHANCE = 0.03;
/** Unless an antenna's own points have shown another. */
export const OFF_LEVEL_CHANCE = 0.3;

/** A look's channels are too few to show how strong its echoes are, so its own variances are too small by this factor. */
const LOOK_INFLATION = 1.5;

/** Curves laid on a grid: one value of each field for each cell. */
type Table = Record<keyof Signal, Float64Array>;

function tableOf(knots: readonly Signal[], cells: number): Table {
  const column = (field: keyof Signal): Float64Array =>
    Float64Array.from({ length: cells }, (_, cell) => {
      const knot = Math.floor(cell / CELLS_PER_KNOT);
      const share = (cell + 0.5) / CELLS_PER_KNOT - knot;
      return knots[knot][field] + share * (knots[knot + 1][field] - knots[knot][field]);
    });
  return {
    slopeM: column('slopeM'),
    levelDb: column('levelDb'),
    slopeVariance: column('slopeVariance'),
    levelVariance: column('levelVariance'),
    covariance: column('covariance'),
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

type Slope = Pick<Signal, 'slopeM' | 'slopeVariance'>;

/** How many standard deviations apart the slopes are. */
export function slopeGap(a: Slope, b: Slope): number {
  return Math.abs(a.slopeM - b.slopeM) / Math.sqrt(a.slopeVariance + b.slopeVariance);
}

/** A Student t with 10 degrees of freedom, since the scatter is itself estimated, and echoes have heavy tails. */
function addDensity(values: Float64Array, signal: Signal, table: Table, weight: number): void {
  const { slopeM, levelDb, slopeVariance, levelVariance, covariance } = signal;
  const { slopeM: slopes, levelDb: levels, covariance: covariances } = table;
  const { slopeVariance: slopeVariances, levelVariance: levelVariances } = table;
  // `discrepancy`, spelt out, since this loop runs for every part of every scan.
  for (let cell = 0; cell < values.length; cell++) {
    const slope = slopeM - slopes[cell];
    const level = levelDb - levels[cell];
    const ofSlope = slopeVariance + slopeVariances[cell];
    const ofLevel = levelVariance + levelVariances[cell];
    const shared = covariance + covariances[cell];
    const determinant = ofSlope * ofLevel - shared * shared;
    const form = slope * slope * ofLevel - 2 * slope * level * shared + level * level * ofSlope;
    const base = determinant / (determinant + form / 10);
    const cube = base * base * base;
    values[cell] += (weight * cube * cube) / Math.sqrt(determinant);
  }
}

function after(mishap: keyof typeof MISHAPS, signal: Signal): Signal {
  const { slopeM, levelDb } = MISHAPS[mishap];
  return {
    ...signal,
    slopeVariance: signal.slopeVariance + slopeM ** 2,
    levelVariance: signal.levelVariance + levelDb ** 2,
  };
}

/** The likelihood of each cell if the level is as the curves expect, and if it is off. */
export interface Explanations {
  onLevel: Float64Array;
  offLevel: Float64Array;
}

/** The log likelihood of each cell, up to a constant. */
export function logLikelihoodOf({ onLevel, offLevel }: Explanations, offLevelChance: number): Float64Array {
  const logs = zeros(onLevel.length);
  for (let cell = 0; cell < logs.length; cell++) {
    logs[cell] = Math.log((1 - offLevelChance) * onLevel[cell] + offLevelChance * offLevel[cell]);
  }
  return logs;
}

/** Curves laid on a grid of cells. */
export class Likelihood {
  private readonly tables = new Map<string, Table>();

  constructor(
    readonly curves: Curves,
    private readonly edgesM: Float64Array,
  ) {}

  of(mixture: Mixture, identity: Identity): Explanations {
    const [onLevel, offLevel] = [zeros(this.edgesM.length - 1), zeros(this.edgesM.length - 1)];
    const table = this.table(identity);
    const centre = collapse(mixture);
    for (const part of mixture) {
      addDensity(onLevel, this.curves.scattered(part, centre), table, (1 - DETUNED_CHANCE) * part.weight);
    }
    const whole = this.curves.scattered(centre);
    addDensity(onLevel, after('detuned', whole), table, DETUNED_CHANCE);
    addDensity(offLevel, after('offLevel', whole), table, 1);
    return { onLevel, offLevel };
  }

  /** The likelihood of each cell for a short look, whose parts are rival slopes and have no common centre. */
  ofLook(mixture: Mixture, identity: Identity): Float64Array {
    const values = zeros(this.edgesM.length - 1);
    const table = this.table(identity);
    const { slopeScatterM, levelScatterDb } = this.curves.settings;
    for (const part of mixture) {
      const signal = {
        ...part,
        slopeVariance: LOOK_INFLATION * part.slopeVariance + slopeScatterM ** 2,
        levelVariance: LOOK_INFLATION * part.levelVariance + levelScatterDb ** 2,
        covariance: LOOK_INFLATION * part.covariance,
      };
      addDensity(values, signal, table, (1 - DETUNED_CHANCE - OFF_LEVEL_CHANCE) * part.weight);
      addDensity(values, after('detuned', signal), table, DETUNED_CHANCE * part.weight);
      addDensity(values, after('offLevel', signal), table, OFF_LEVEL_CHANCE * part.weight);
    }
    return values;
  }

  /** The cell whose slope is nearest to the scan's, and how many standard deviations remain. */
  nearestSlope(mixture: Mixture): { distanceM: number; gap: number } {
    const signal = this.curves.scattered(collapse(mixture));
    const { slopeM, slopeVariance } = this.table(STRANGER);
    let nearest = 0;
    for (let cell = 1; cell < slopeM.length; cell++) {
      if (Math.abs(slopeM[cell] - signal.slopeM) < Math.abs(slopeM[nearest] - signal.slopeM)) nearest = cell;
    }
    const expected = { slopeM: slopeM[nearest], slopeVariance: slopeVariance[nearest] };
    return { distanceM: this.edgesM[nearest], gap: slopeGap(signal, expected) };
  }

  /** There is one table for each measured tag and kind, and one for all other tags. */
  private table(identity: Identity): Table {
    const known = this.curves.known(identity);
    const key = `${known.epc} ${known.kind}`;
    const cached = this.tables.get(key);
    if (cached) return cached;
    const cells = this.edgesM.length - 1;
    const knots = Array.from(logEdges(this.edgesM[cells], cells / CELLS_PER_KNOT), (at) => this.curves.at(at, known));
    const table = tableOf(knots, cells);
    this.tables.set(key, table);
    return table;
  }
}
