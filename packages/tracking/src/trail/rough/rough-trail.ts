/** A forward-backward pass over place and velocity. It needs no start, and no phase that can be followed. */
import type { Moment } from '../moments';
import type { Waypoint } from '../waypoint';
import { type Evidence, evidenceOf, weigh } from './evidence';
import { type Lattice, VELOCITIES } from './lattice';
import { carry, FIRST_AT_REST, firstMasses } from './travel';

interface Stage {
  moment: Moment;
  evidence: Evidence;
  /** Given this moment and those before it. */
  belief: Float32Array;
}

/** The level falls by about this much while the distance grows by a factor of e. */
const DB_PER_NEPER = 11;
/** A run starts out unlikely to be at rest, so a short one must do well over that before it counts as moving. */
const UNLIKELY_REST = 0.03;
/** The lasting variance of a place, against that of one distance from all the levels together. */
const LASTING = { withSlopes: 0.55, byLevel: 1.2 };

/** A long stay piles up evidence, but its errors do not average out. This much doubt always remains. */
function lastingVariance({ views, cellM }: Lattice, { hearings }: Moment, cell: number): number {
  const precisions = views.map(
    ({ expected }) => (DB_PER_NEPER / expected[cell].levelSdDb / (expected[cell].distanceM + 1)) ** 2,
  );
  const share = hearings.some(({ phase }) => phase) ? LASTING.withSlopes : LASTING.byLevel;
  return cellM ** 2 / 12 + share / precisions.reduce((a, b) => a + b);
}

function waypointOf(lattice: Lattice, { moment, belief }: Stage, later: Float32Array | undefined): Waypoint {
  const { centresM } = lattice;
  const masses = new Float64Array(centresM.length);
  let [total, atRest, rateX, rateY] = [0, 0, 0, 0];
  for (let plane = 0, i = 0; i < belief.length; plane++) {
    let inPlane = 0;
    for (let cell = 0; cell < masses.length; cell++, i++) {
      const mass = later ? belief[i] * later[i] : belief[i];
      masses[cell] += mass;
      inPlane += mass;
    }
    if (plane === 0) atRest = inPlane;
    total += inPlane;
    rateX += inPlane * VELOCITIES[plane][0];
    rateY += inPlane * VELOCITIES[plane][1];
  }
  const mean = (of: (xM: number, yM: number) => number): number =>
    centresM.reduce((sum, centreM, cell) => sum + masses[cell] * of(centreM[0], centreM[1]), 0) / total;
  const [xM, yM] = [mean((x) => x), mean((_, y) => y)];
  const lasting = lastingVariance(lattice, moment, masses.indexOf(Math.max(...masses)));
  return {
    timeUs: moment.timeUs,
    positionM: [xM, yM],
    velocityMps: [rateX / total, rateY / total],
    covariance: [
      lasting + mean((x) => (x - xM) ** 2),
      lasting + mean((_, y) => (y - yM) ** 2),
      mean((x, y) => (x - xM) * (y - yM)),
    ],
    moving: moment.pace === 'moving' || atRest < UNLIKELY_REST * total,
  };
}

export class RoughTrail {
  private stages: Stage[] = [];

  constructor(
    readonly lattice: Lattice,
    private readonly tagLevelDb: number,
  ) {}

  /** Takes in the moments that are new. The newest that it had is done again, since it may have been unfinished. */
  follow(moments: readonly Moment[]): this {
    const { lattice, stages } = this;
    stages.pop();
    const doneUs = stages.at(-1)?.moment.timeUs ?? -Infinity;
    for (const moment of moments.filter(({ timeUs }) => timeUs > doneUs)) {
      const before = stages.at(-1);
      const belief = before
        ? carry(before.belief, lattice, before.moment, moment)
        : firstMasses(lattice, moment, FIRST_AT_REST);
      const evidence = evidenceOf(lattice, moment, this.tagLevelDb);
      weigh(belief, evidence);
      stages.push({ moment, evidence, belief });
    }
    return this;
  }

  /** A waypoint for each moment after a time, given all the moments. */
  waypoints(afterUs: number = -Infinity): Waypoint[] {
    const { lattice, stages } = this;
    const waypoints: Waypoint[] = [];
    let later: Float32Array | undefined;
    for (let i = stages.length - 1; i >= 0 && stages[i].moment.timeUs > afterUs; i--) {
      const next: Stage | undefined = stages[i + 1];
      if (next) {
        later ??= firstMasses(lattice, next.moment, 1);
        weigh(later, next.evidence);
        later = carry(later, lattice, next.moment, stages[i].moment);
      }
      waypoints.push(waypointOf(lattice, stages[i], later));
    }
    return waypoints.reverse();
  }

  forget(beforeUs: number): void {
    this.stages = this.stages.filter(({ moment }, i, all) => moment.timeUs >= beforeUs || i >= all.length - 2);
  }
}
