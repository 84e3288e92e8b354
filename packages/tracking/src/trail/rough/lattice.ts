/** The states of the rough trail: one plane of floor cells for each of some velocities. Plane 0 is at rest. */
import type { Place } from '@tagrange/contract';
import type { Expectation, Floor, PlacedAntenna } from '../antenna';

export const SPEEDS_MPS = [0.35, 0.5, 0.65, 0.8, 1, 1.3];
export const HEADINGS = 16;
export const VELOCITIES: Place[] = [
  [0, 0],
  ...SPEEDS_MPS.flatMap((speedMps) =>
    Array.from({ length: HEADINGS }, (_, i): Place => {
      const angle = (2 * Math.PI * i) / HEADINGS;
      return [speedMps * Math.cos(angle), speedMps * Math.sin(angle)];
    }),
  ),
];

/** Speeds away from an antenna are looked up in a table, whose entries lie this far apart. */
const RADIAL_STEP_MPS = 0.05;
const RADIAL_MIDDLE = Math.ceil(Math.max(...SPEEDS_MPS) / RADIAL_STEP_MPS);
export const RADIALS_MPS = Array.from(
  { length: 2 * RADIAL_MIDDLE + 1 },
  (_, i) => (i - RADIAL_MIDDLE) * RADIAL_STEP_MPS,
);
/** The entry after those is for a tag at rest. */
const AT_REST = RADIALS_MPS.length;

/** A trail that only starts a fine one off needs fewer cells. */
const CELLS = { full: 320, seed: 100 };
export type Grain = keyof typeof CELLS;
/** A tag that an antenna hears is taken to be within this of the antennas that hear it, unless walls come first. */
const REACH_M = { walled: 5, open: 2 };
/** A passive tag stops answering at about this level. Echoes and nulls keep the chance away from 0 and 1. */
const AUDIBLE = { levelDb: -66, least: 0.1, most: 0.9 };
const REMEMBERED_LATTICES = 32;

export interface Lattice {
  columns: number;
  rows: number;
  cellM: number;
  centresM: Place[];
  /** For each antenna: what it expects in each cell, its chance of hearing a tag there, and each state's entry in `RADIALS_MPS`. */
  views: { expected: Expectation[]; audible: number[]; radials: Uint8Array }[];
}

const made = new WeakMap<Floor, { antennas: readonly PlacedAntenna[]; grain: Grain; lattice: Lattice }[]>();

function extentOf(antennas: readonly PlacedAntenna[], { boundsM }: Floor, axis: 0 | 1): [number, number] {
  const places = antennas.map(({ positionM }) => positionM[axis]);
  const reachM = boundsM ? REACH_M.walled : REACH_M.open;
  const [lowM, highM] = [Math.min(...places) - reachM, Math.max(...places) + reachM];
  const walled: [number, number] = [
    Math.max(lowM, boundsM?.[0][axis] ?? lowM),
    Math.min(highM, boundsM?.[1][axis] ?? highM),
  ];
  return walled[0] < walled[1] ? walled : [lowM, highM];
}

function viewOf(antenna: PlacedAntenna, centresM: readonly Place[]): Lattice['views'][number] {
  const expected = centresM.map(([xM, yM]) => antenna.expect(xM, yM));
  const radials = new Uint8Array(VELOCITIES.length * centresM.length);
  centresM.forEach(([xM, yM], cell) => {
    const [towardX, towardY] = [xM - antenna.positionM[0], yM - antenna.positionM[1]];
    const lengthM = Math.max(1e-9, Math.hypot(towardX, towardY, antenna.positionM[2] ?? 0));
    VELOCITIES.forEach(([rateX, rateY], plane) => {
      const radialMps = (rateX * towardX + rateY * towardY) / lengthM;
      radials[plane * centresM.length + cell] =
        plane === 0 ? AT_REST : RADIAL_MIDDLE + Math.round(radialMps / RADIAL_STEP_MPS);
    });
  });
  const { least, most } = AUDIBLE;
  const audible = expected.map(
    ({ levelDb, levelSdDb }) => least + (most - least) / (1 + Math.exp((AUDIBLE.levelDb - levelDb) / levelSdDb)),
  );
  return { expected, audible, radials };
}

function build(antennas: readonly PlacedAntenna[], floor: Floor, cells: number): Lattice {
  const [[left, right], [bottom, top]] = [extentOf(antennas, floor, 0), extentOf(antennas, floor, 1)];
  const cellM = Math.max(
    Math.sqrt(((right - left) * (top - bottom)) / cells),
    Math.max(right - left, top - bottom) / cells,
  );
  const [columns, rows] = [right - left, top - bottom].map((lengthM) => Math.max(1, Math.round(lengthM / cellM)));
  const centresM = Array.from(
    { length: columns * rows },
    (_, cell): Place => [
      (left + right) / 2 + cellM * ((cell % columns) - (columns - 1) / 2),
      (bottom + top) / 2 + cellM * (Math.floor(cell / columns) - (rows - 1) / 2),
    ],
  );
  return { columns, rows, cellM, centresM, views: antennas.map((antenna) => viewOf(antenna, centresM)) };
}

/** The same floor and antennas give the same object. */
export function latticeOf(antennas: readonly PlacedAntenna[], floor: Floor, grain: Grain = 'full'): Lattice {
  const known = made.get(floor) ?? [];
  const same = known.find(
    (one) =>
      one.grain === grain && one.antennas.length === antennas.length && one.antennas.every((a, i) => a === antennas[i]),
  );
  if (same) return same.lattice;
  const lattice = build(antennas, floor, CELLS[grain]);
  made.set(floor, [{ antennas, grain, lattice }, ...known.slice(0, REMEMBERED_LATTICES)]);
  return lattice;
}
