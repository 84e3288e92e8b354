/**
 * Finds the likely unwrappings of phases under a Gaussian prior, by beam search. A Cholesky factor predicts
 * each value from those before it, so each phase takes the few half-turn offsets that its prediction allows.
 */
import { TURN, zeros } from '@tagrange/model/numerics';

export interface Unwrapping {
  /** log p(phases, these offsets | amplitudes). */
  logWeight: number;
  /** The unwrapped values whitened, L⁻¹y. */
  whitened: Float64Array;
  /** Half-turns added to each phase. */
  halfTurns: Float64Array;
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

/** Keeps the branches best first, and no more of them than the beam is wide. */
function admit(branches: Branch[], branch: Branch, beamWidth: number): void {
  let rank = branches.length;
  for (; rank > 0 && branches[rank - 1].logWeight < branch.logWeight; rank--) branches[rank] = branches[rank - 1];
  branches[rank] = branch;
  if (branches.length > beamWidth) branches.pop();
}

function copy(values: Float64Array): Float64Array {
  const twin = zeros(values.length);
  twin.set(values);
  return twin;
}

/** A parent's first child takes its place. Later ones copy it, and overwrite that child's entry. */
function grow(branches: readonly Branch[], row: number, index: number): Unwrapping[] {
  const beam: Unwrapping[] = [];
  for (const { parent, logWeight, innovation, halfTurns } of branches) {
    if (logWeight <= branches[0].logWeight - BEAM_DEPTH) break;
    const child = beam.includes(parent)
      ? { logWeight, whitened: copy(parent.whitened), halfTurns: copy(parent.halfTurns) }
      : parent;
    child.logWeight = logWeight;
    child.whitened[row] = innovation;
    child.halfTurns[index] = halfTurns;
    beam.push(child);
  }
  return beam;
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
  const whitened = zeros(size);
  whitened.set(known);
  let beam: Unwrapping[] = [{ logWeight: 0, whitened, halfTurns: zeros(phases.length) }];

  // If no phase favours a side, each unwrapping has a twin half a turn away, and one stands for both.
  const twinned = phases.every(({ flipChance }) => flipChance === 0.5);
  if (twinned) beam[0].logWeight = Math.LN2;

  for (let index = 0; index < phases.length; index++) {
    const { phaseRad, flipChance } = phases[index];
    const row = known.length + index;
    const sd = factor[row * size + row];
    const logKept = Math.log(1 - flipChance);
    const logFlipped = Math.log(flipChance);
    const logScale = -Math.log(sd * Math.sqrt(TURN));
    const reach = Math.min(MAX_BRANCHES, 1 + Math.floor((3 * sd) / Math.PI));
    let fromKnown = 0;
    for (let k = 0; k < known.length; k++) fromKnown += factor[row * size + k] * known[k];
    const branches: Branch[] = [];
    let floor = Number.NEGATIVE_INFINITY;
    for (const parent of beam) {
      let predicted = fromKnown;
      for (let k = known.length; k < row; k++) predicted += factor[row * size + k] * parent.whitened[k];
      const nearest = Math.round((predicted - phaseRad) / Math.PI);
      // The intercept is free, so the first phase is uniform, and only its side of the half-turn matters.
      const high = index > 0 ? nearest + reach : twinned ? 0 : 1;
      for (let halfTurns = index > 0 ? nearest - reach : 0; halfTurns <= high; halfTurns++) {
        const innovation = (phaseRad + halfTurns * Math.PI - predicted) / sd;
        const logDensity = index === 0 ? -Math.log(TURN) : logScale - 0.5 * innovation * innovation;
        const logWeight = parent.logWeight + logDensity + (halfTurns & 1 ? logFlipped : logKept);
        if (logWeight <= floor) continue;
        floor = Math.max(floor, logWeight - BEAM_DEPTH);
        admit(branches, { parent, logWeight, innovation, halfTurns }, beamWidth);
      }
    }
    beam = grow(branches, row, index);
  }
  return beam;
}
