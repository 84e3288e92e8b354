/** How well each state of the lattice explains one moment. */
import type { Glimpse } from '../glimpses';
import type { Hearing, Moment } from '../moments';
import { type Lattice, RADIALS_MPS } from './lattice';

export interface Evidence {
  /** One value a cell. */
  ofPlace: Float64Array;
  /** For each antenna that saw the phase: a value for each of `RADIALS_MPS`, and each state's entry among them. */
  ofSpeed: { table: Float64Array; radials: Uint8Array }[];
}

/** A place's errors last for several moments, so each moment counts for only this much of an independent look. */
const SHARE = 0.2;
const DEGREES_OF_FREEDOM = 6;
/** The lattice's own coarseness. */
const RADIAL_SD_MPS = 0.1;
/** How closely a glimpse follows the speed: at once, after how long a hand's wobble has spoilt it, and at rest. */
const GLIMPSE = { coherence: 0.9, lifeS: 0.7, flipChance: 0.15, atRest: 0.96 };
/** Whether an antenna hears the tag changes sooner than its level does, so it counts for more. */
const HEARING_SHARE = 0.4;
const FLAT = new Float64Array(RADIALS_MPS.length + 1).fill(1);

function student(squares: number, count: number): number {
  return -0.5 * (DEGREES_OF_FREEDOM + count) * Math.log1p(squares / DEGREES_OF_FREEDOM);
}

function placeLogLikelihood(
  { views }: Lattice,
  hearings: readonly Hearing[],
  cell: number,
  tagVariance: number,
): number {
  let [heard, precision, weighted, squares, total] = [0, 0, 0, 0, 0];
  for (const { index, levelDb, levelVariance, phase } of hearings) {
    const expected = views[index].expected[cell];
    if (phase && expected.slopeM !== null) {
      const variance = phase.slopeVariance + (expected.slopeSdM ?? 0) ** 2;
      total += student((phase.slopeM - expected.slopeM) ** 2 / variance, 1) - 0.5 * Math.log(variance);
    }
    if (levelDb === null) continue;
    const [offDb, weight] = [levelDb - expected.levelDb, 1 / (levelVariance + expected.levelSdDb ** 2)];
    heard++;
    precision += weight;
    weighted += weight * offDb;
    squares += weight * offDb ** 2;
    total += 0.5 * Math.log(weight);
  }
  // The tag's own level is common to all antennas, and is summed out.
  const shared = 1 + precision * tagVariance;
  return total + student(squares - (weighted ** 2 * tagVariance) / shared, heard) - 0.5 * Math.log(shared);
}

/** An antenna that stays silent while others hear the tag is likely to be far from it. */
function hearingLogLikelihood({ views }: Lattice, { hearings, attention }: Moment, cell: number): number {
  let chance = 1;
  for (const { audible } of views) chance *= 1 - attention * audible[cell];
  for (const { index } of hearings) {
    const heard = attention * views[index].audible[cell];
    chance *= heard / (1 - heard);
  }
  return Math.log(chance);
}

/** A wrapped Cauchy, against a turn that is pure chance. */
function glimpseLikelihood(
  { turnRad, radPerMps, elapsedS, sameChannel }: Glimpse,
  radialMps: number,
  atRest: boolean,
): number {
  const coherence = atRest ? GLIMPSE.atRest : GLIMPSE.coherence * Math.exp(-elapsedS / GLIMPSE.lifeS);
  const agreement = 2 * coherence * Math.cos(turnRad - radPerMps * radialMps);
  const [plain, flipped] = [1 + coherence ** 2 - agreement, 1 + coherence ** 2 + agreement];
  const density = (1 - coherence ** 2) * ((1 - GLIMPSE.flipChance) / plain + GLIMPSE.flipChance / flipped);
  return 1 - sameChannel + sameChannel * density;
}

function speedTable({ phase, glimpses }: Hearing): Float64Array {
  const table = Float64Array.from([...RADIALS_MPS, 0], (radialMps, i) => {
    let value = phase ? 1 / (1 + ((radialMps - phase.velocityMps) / RADIAL_SD_MPS) ** 2) : 1;
    for (const glimpse of glimpses) value *= glimpseLikelihood(glimpse, radialMps, i === RADIALS_MPS.length);
    return value;
  });
  const top = Math.max(...table);
  return table.map((value) => 1e-4 + value / top);
}

export function evidenceOf(lattice: Lattice, moment: Moment, tagLevelDb: number): Evidence {
  const { hearings } = moment;
  const logs = Float64Array.from(
    lattice.centresM,
    (_, cell) =>
      SHARE * placeLogLikelihood(lattice, hearings, cell, tagLevelDb ** 2) +
      HEARING_SHARE * hearingLogLikelihood(lattice, moment, cell),
  );
  const top = logs.reduce((a, b) => Math.max(a, b));
  return {
    ofPlace: logs.map((value) => Math.exp(value - top)),
    ofSpeed: hearings
      .filter(({ phase, glimpses }) => phase || glimpses.length > 0)
      .map((hearing) => ({ table: speedTable(hearing), radials: lattice.views[hearing.index].radials })),
  };
}

/** Multiplies the masses by the evidence, and scales them to sum to 1. */
export function weigh(masses: Float32Array, { ofPlace, ofSpeed }: Evidence): void {
  const { length } = masses;
  for (let next = 0; next < ofSpeed.length; next += 2) {
    // Two antennas at a time, which halves the passes over the masses.
    const { table, radials } = ofSpeed[next];
    const { table: other, radials: others } = ofSpeed[next + 1] ?? { table: FLAT, radials };
    for (let i = 0; i < length; i++) masses[i] *= table[radials[i]] * other[others[i]];
  }
  let total = 0;
  for (let i = 0; i < length; ) {
    for (let cell = 0; cell < ofPlace.length; cell++, i++) {
      const mass = masses[i] * ofPlace[cell];
      masses[i] = mass;
      total += mass;
    }
  }
  // The floor keeps a tag findable after a wrong turn, and the numbers clear of underflow.
  const scale = 1 / (total || 1);
  for (let i = 0; i < length; i++) masses[i] = masses[i] * scale + 1e-12;
}
