import type { Antenna, LinkSignal, Place, Position, Posterior } from '@tagrange/contract';
import type { Bounds } from '../floor/bounds';
import type { Cell } from '../floor/grid';
import { rounded } from '../floor/places';
import { region95 } from '../floor/region';
import { Evidence } from '../room/evidence';
import type { Law } from '../room/law';
import type { Room } from '../room/room';
import { type Zone, zoneProbabilities } from '../zones/zones';
import { arrangementOf } from './arrangement';
import { blur, combine } from './combine';
import { Range } from './range';
import { DO_NOT_MEET, whyAmbiguous } from './reasons';
import { findSolutions, radiusHolding } from './solutions';

/** An antenna in the room's model disagrees if it misses the position by this many standard deviations. */
const MAX_MISS = 4;
/** The room's likelihood has the long tails of a Student t, which should widen the region but not drag its centre. */
const ROOM_SHARPNESS = 2;

export interface Surroundings {
  boundsM?: Bounds;
  zones: readonly Zone[];
  /** The model in force, if the site has one. */
  room?: Room | null;
  /** A tag's kind, or else its EPC. */
  kindOf?: (epc: string) => string;
}

interface Source extends Antenna {
  distanceM: number | null;
}

/** What an antenna in the room's model measured. */
export interface Modelled extends Source {
  law: Law;
  signal: LinkSignal;
}

/** The distance from an antenna that has only a calibration of its own. */
export interface Ranged extends Source {
  antennaM: readonly [number, number, number?];
  posterior: Posterior;
  distanceM: number;
}

/** Where the antennas that heard a tag during one stay put it. There must be at least one. */
export function solve(
  epc: string,
  sources: readonly (Modelled | Ranged)[],
  surroundings: Surroundings,
): Partial<Position> {
  const { boundsM, zones, room, kindOf = String } = surroundings;
  const modelled = sources.filter((source) => 'law' in source);
  const ranged = sources.filter((source) => 'posterior' in source);
  const evidence = room && modelled.length > 0 ? new Evidence(modelled, room.kind(kindOf(epc))) : null;
  const ranges = ranged.map(({ antennaM: [x, y, heightM = 0], posterior }) => new Range([x, y], heightM, posterior));
  const combined = combine(evidence, ranges, boundsM);
  const grid = room && evidence ? blur(combined.grid, room.model.commonSdM, boundsM) : combined.grid;
  const { islands, outlinesM } = region95(grid);

  const peak = combined.grid.cells.reduce((best, cell) => (cell.mass > best.mass ? cell : best));
  const doubts = new Map<Source, number>(ranged.map((source, i) => [source, combined.doubts[i]]));
  for (const [i, miss] of evidence?.misses(peak.xM, peak.yM).entries() ?? []) {
    doubts.set(evidence?.links[i] as Source, Number(miss > MAX_MISS));
  }
  const found = {
    regionM: outlinesM,
    zones: zoneProbabilities(grid.cells, zones),
    antennas: sources.map((source) => ({
      reader: source.reader,
      antenna: source.antenna,
      distanceM: source.distanceM ?? rounded((source as Modelled).law.at(peak.xM, peak.yM).distanceM),
      disagrees: (doubts.get(source) ?? 0) > 0.5,
    })),
  };

  const feetM = sources.map((source): Place => {
    const [x, y] = 'law' in source ? source.law.positionM : source.antennaM;
    return [x, y];
  });
  const arrangement = arrangementOf(feetM);
  if (arrangement.kind === 'together') {
    return {
      ...found,
      ring: evidence ? ringOfCells(feetM[0], grid.cells) : ringOfRange(ranges[0], ranged[0].distanceM),
    };
  }
  const agreeing = [...doubts.values()].reduce((sum, doubt) => sum + 1 - doubt, 0);
  if (agreeing < 1.5) return { ...found, reason: DO_NOT_MEET };

  const solutions = findSolutions(grid.cells, islands, arrangement, evidence ? ROOM_SHARPNESS : 1);
  const [{ positionM }] = solutions;
  const placed = { ...found, solutions, positionM };
  if (solutions.length === 1) return { ...placed, status: 'ok', reason: null, radius95M: solutions[0].radius95M };
  const reason = whyAmbiguous(arrangement, boundsM !== undefined);
  return { ...placed, status: 'ambiguous', reason, radius95M: radiusHolding(grid.cells, positionM) };
}

function ringOfRange(range: Range, distanceM: number): Position['ring'] {
  const radiusM = (slantM: number): number => rounded(range.alongFloorM(slantM));
  return {
    centreM: range.antennaM,
    radiusM: radiusM(distanceM),
    intervalM: [radiusM(range.quantileM(0.025)), radiusM(range.quantileM(0.975))],
  };
}

function ringOfCells(centreM: Place, cells: readonly Cell[]): Position['ring'] {
  const radiusM = (share: number): number => radiusHolding(cells, centreM, share);
  return { centreM, radiusM: radiusM(0.5), intervalM: [radiusM(0.025), radiusM(0.975)] };
}
