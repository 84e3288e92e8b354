/**
 * Finds the likely unwrappings of phases under a Gaussian prior, by beam search. A Cholesky factor predicts
 * each value from those before it, so each phase takes the few half-turn offsets that its prediction allows.
 */
import { TURN } from '@tagrange/model/numerics';

export interface Unwrapping {
  /** log p(phases, these offsets | amplitudes). */
  logWeight: number;
  /** The unwrapped values whitened, L⁻¹y. */
  whitened: Float64Array;
  /** Half-turns added to each phase. */
  halfTurns: Int16Array;
}

export interface WrappedPhase {
  phaseRad: number;
  /** The chance that the reported phase is half a turn off. */
  flipChance: number;
}

/** An unwrapping this far behind the best, in log probability, is dropped. */
const BEAM_DEPTH = 14;
const MAX_BRANCHES = 6;

interface Branch {
  parent: Unwrapping;
  logWeight: number;
  innovation: number;
  halfTurns: number;
}

function survivors(branches: Branch[], beamWidth: number): Branch[] {
  branches.sort((a, b) => b.logWeight - a.logWeight);
  return branches.filter((branch, rank) => rank < beamWidth && branch.logWeight > branches[0].logWeight - BEAM_DEPTH);
}

/**
 * The factor's leading rows belong to values that do not wrap, given whitened in `known`; the phases follow.
 * The result is best first.
 */
export function unwrap(
  factor: Float64Array,
  known: Float64Array,
  phases: readonly WrappedPhase[],
  beamWidth: number,
): Unwrapping[] {
  const size = known.length + phases.length;
  const whitened = new Float64Array(size);
  whitened.set(known);
  let beam: Unwrapping[] = [{ logWeight: 0, whitened, halfTurns: new Int16Array(phases.length) }];

  // If no phase favours a side, each unwrapping has a twin half a turn away, and one stands for both.
  const twinned = phases.every(({ flipChance }) => flipChance === 0.5);
  if (twinned) beam[0].logWeight = Math.LN2;

  for (const [index, { phaseRad, flipChance }] of phases.entries()) {
    const row = known.length + index;
    const sd = factor[row * size + row];
    const logSide = [Math.log(1 - flipChance), Math.log(flipChance)];
    const logScale = -Math.log(sd * Math.sqrt(TURN));
    const reach = Math.min(MAX_BRANCHES, 1 + Math.floor((3 * sd) / Math.PI));
    const branches: Branch[] = [];
    for (const parent of beam) {
      let predicted = 0;
      for (let k = 0; k < row; k++) predicted += factor[row * size + k] * parent.whitened[k];
      const nearest = Math.round((predicted - phaseRad) / Math.PI);
      // The intercept is free, so the first phase is uniform, and only its side of the half-turn matters.
      const [low, high] = index === 0 ? [0, twinned ? 0 : 1] : [nearest - reach, nearest + reach];
      for (let halfTurns = low; halfTurns <= high; halfTurns++) {
        const innovation = (phaseRad + halfTurns * Math.PI - predicted) / sd;
        const logDensity = index === 0 ? -Math.log(TURN) : logScale - 0.5 * innovation ** 2;
        branches.push({
          parent,
          innovation,
          halfTurns,
          logWeight: parent.logWeight + logDensity + logSide[halfTurns & 1],
        });
      }
    }
    // A parent's first child takes over its arrays. Later ones copy them, and overwrite that child's entry.
    const taken = new Set<Unwrapping>();
    beam = survivors(branches, beamWidth).map(({ parent, logWeight, innovation, halfTurns }) => {
      const child = taken.has(parent)
        ? { logWeight, whitened: parent.whitened.slice(), halfTurns: parent.halfTurns.slice() }
        : { ...parent, logWeight };
      taken.add(parent);
      child.whitened[row] = innovation;
      child.halfTurns[index] = halfTurns;
      return child;
    });
  }
  return beam;
}
