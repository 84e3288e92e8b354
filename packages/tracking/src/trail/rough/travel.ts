/** How the masses on the lattice get from one moment to the next. Masses that hold one plane are of a tag at rest. */
import type { Moment } from '../moments';
import { HEADINGS, type Lattice, SPEEDS_MPS, VELOCITIES } from './lattice';

/** Changes a second: to each neighbouring speed and heading, to any velocity, and to and from rest. */
const RATES = { bend: 0.05, turn: 0.02, stop: 0.02, start: 0.02 };
/** After this long without a read, a tag may be anywhere. */
const UNSEEN = { afterS: 2, chance: 0.3 };
const MOVING_PLANES = VELOCITIES.length - 1;

function planesOf({ pace }: Moment): number {
  return pace === 'still' ? 1 : VELOCITIES.length;
}

export function firstMasses({ centresM }: Lattice, moment: Moment, atRest: number): Float32Array {
  return new Float32Array(planesOf(moment) * centresM.length).fill(1).fill(atRest, 0, centresM.length);
}

/** A tag at rest soon proves it, whereas most paths end at a wall. So a run starts out unlikely to be at rest. */
export const FIRST_AT_REST = MOVING_PLANES / 10;

/** Where the planes lie that are next in heading and in speed. */
function neighboursOf(plane: number, cells: number): number[] {
  const [ring, heading] = [Math.floor((plane - 1) / HEADINGS), (plane - 1) % HEADINGS];
  const at = (speed: number, turn: number): number =>
    cells * (1 + HEADINGS * Math.min(SPEEDS_MPS.length - 1, Math.max(0, speed)) + ((turn + HEADINGS) % HEADINGS));
  return [at(ring, heading - 1), at(ring, heading + 1), at(ring - 1, heading), at(ring + 1, heading)];
}

/** Changes of velocity. They are symmetric among the moving planes, so only rest differs `backwards`. */
function steer(from: Float32Array, cells: number, planes: number, elapsedS: number, backwards: boolean): Float32Array {
  const [bend, turn, stop, start] = [RATES.bend, RATES.turn, RATES.stop, RATES.start].map(
    (rate) => rate * Math.min(2, elapsedS),
  );
  const [toRest, fromRest] = backwards ? [start / MOVING_PLANES, stop] : [stop, start / MOVING_PLANES];
  const inflow = new Float64Array(cells);
  for (let i = cells; i < from.length; ) for (let cell = 0; cell < cells; cell++, i++) inflow[cell] += from[i];
  const to = new Float32Array(planes * cells);
  for (let cell = 0; cell < cells; cell++) {
    to[cell] = (1 - start) * from[cell] + toRest * inflow[cell];
    inflow[cell] = (turn / MOVING_PLANES) * inflow[cell] + fromRest * from[cell];
  }
  const stay = 1 - 4 * bend - turn - stop;
  for (let plane = 1; plane < planes; plane++) {
    const at = plane * cells;
    if (from.length === cells) {
      to.set(inflow, at);
      continue;
    }
    const [a, b, c, d] = neighboursOf(plane, cells);
    for (let cell = 0; cell < cells; cell++) {
      const bent = from[a + cell] + from[b + cell] + from[c + cell] + from[d + cell];
      to[at + cell] = inflow[cell] + stay * from[at + cell] + bend * bent;
    }
  }
  return to;
}

/** Slides each plane by whole cells. Rounding the way since a fixed time, and not each step, loses no fractions. */
function slide(from: Float32Array, { columns, rows, cellM }: Lattice, fromUs: number, toUs: number): Float32Array {
  const to = new Float32Array(from.length);
  for (let plane = 0; plane * columns * rows < from.length; plane++) {
    const [across, up] = VELOCITIES[plane].map(
      (mps) => Math.round((mps * toUs) / 1e6 / cellM) - Math.round((mps * fromUs) / 1e6 / cellM),
    );
    const [first, last, by] = [Math.max(0, -across), Math.min(columns, columns - across), up * columns + across];
    for (let row = Math.max(0, -up); row < Math.min(rows, rows - up); row++) {
      const at = (plane * rows + row) * columns;
      for (let i = at + first; i < at + last; i++) to[i + by] = from[i];
    }
  }
  return to;
}

/** Carries masses from one moment to another: a belief to the next, or a likelihood back to the one before. */
export function carry(masses: Float32Array, lattice: Lattice, from: Moment, to: Moment): Float32Array {
  const [cells, planes] = [lattice.centresM.length, planesOf(to)];
  const elapsedS = Math.abs(to.timeUs - from.timeUs) / 1e6;
  const carried =
    to.timeUs > from.timeUs
      ? slide(steer(masses, cells, planes, elapsedS, false), lattice, from.timeUs, to.timeUs)
      : steer(slide(masses, lattice, from.timeUs, to.timeUs), cells, planes, elapsedS, true);
  // Where the phase has held the tag still, the gap hid nothing.
  if (elapsedS < UNSEEN.afterS || (to.timeUs > from.timeUs ? to : from).pace === 'still') return carried;
  return carried.map((mass) => mass + UNSEEN.chance / carried.length);
}
