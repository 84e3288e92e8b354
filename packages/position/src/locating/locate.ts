import type { Estimate, Position, Posterior } from '@tagrange/contract';
import type { Bounds } from '../floor/bounds';
import { rounded } from '../floor/places';
import { region95 } from '../floor/region';
import { type Zone, zoneProbabilities } from '../zones/zones';
import { arrangementOf } from './arrangement';
import { combine } from './combine';
import { overlapping } from './overlap';
import { Range } from './range';
import { DO_NOT_MEET, whyAmbiguous, whyTooFew } from './reasons';
import { findSolutions, radius95M } from './solutions';

/** A tag's newest estimate at one antenna. */
export interface Heard {
  estimate: Estimate;
  posterior: Posterior | null;
  /** When its newest read arrived, by the service's clock. */
  arrivalMs: number;
  /** x, y and the height above the tags, if the config gives them. */
  antennaM?: readonly [number, number, number?];
}

export interface Surroundings {
  boundsM?: Bounds;
  zones: readonly Zone[];
}

type Ranged = Required<Heard> & { posterior: Posterior; estimate: { distanceM: number } };

function isRanged(heard: Heard): heard is Ranged {
  return heard.antennaM !== undefined && heard.posterior !== null && heard.estimate.distanceM !== null;
}

/** Where one tag is, from its newest estimate at each antenna. There must be at least one. */
export function locate(heard: readonly Heard[], surroundings: Surroundings, name: string | null = null): Position {
  // A tag seen moving has left the place that older scans agree on.
  const used = overlapping(heard.filter((one) => isRanged(one) || one.estimate.status === 'moving')).filter(isRanged);
  const estimates = (used.length > 0 ? used : heard).map(({ estimate }) => estimate);
  const nowhere: Position = {
    epc: estimates[0].epc,
    name,
    status: 'too-few-antennas',
    reason: whyTooFew(heard.filter((one) => !used.includes(one as Ranged))),
    positionM: null,
    radius95M: null,
    solutions: [],
    ring: null,
    regionM: [],
    antennas: [],
    zones: [],
    time: estimates.map(({ end }) => end).reduce((a, b) => (Date.parse(b) > Date.parse(a) ? b : a)),
    stale: estimates.every(({ stale }) => stale),
    moving: false,
  };
  return used.length > 0 ? { ...nowhere, ...solve(used, surroundings) } : nowhere;
}

function solve(used: Ranged[], { boundsM, zones }: Surroundings): Partial<Position> {
  const ranges = used.map(({ antennaM: [x, y, heightM = 0], posterior }) => new Range([x, y], heightM, posterior));
  const { grid, doubts } = combine(ranges, boundsM);
  const { islands, outlinesM } = region95(grid);
  const found = {
    regionM: outlinesM,
    zones: zoneProbabilities(grid.cells, zones),
    antennas: used.map(({ estimate: { reader, antenna, distanceM } }, i) => ({
      reader,
      antenna,
      distanceM,
      disagrees: doubts[i] > 0.5,
    })),
  };
  const arrangement = arrangementOf(ranges.map(({ antennaM }) => antennaM));
  if (arrangement.kind === 'together') return { ...found, ring: ringOf(ranges[0], used[0].estimate.distanceM) };
  const agreeing = doubts.reduce((sum, doubt) => sum + 1 - doubt, 0);
  if (agreeing < 1.5) return { ...found, reason: DO_NOT_MEET };

  const solutions = findSolutions(grid.cells, islands, arrangement);
  const [{ positionM }] = solutions;
  const placed = { ...found, solutions, positionM };
  if (solutions.length === 1) return { ...placed, status: 'ok', reason: null, radius95M: solutions[0].radius95M };
  const reason = whyAmbiguous(arrangement, boundsM !== undefined);
  return { ...placed, status: 'ambiguous', reason, radius95M: radius95M(grid.cells, positionM) };
}

function ringOf(range: Range, distanceM: number): Position['ring'] {
  const radiusM = (slantM: number): number => rounded(range.alongFloorM(slantM));
  return {
    centreM: range.antennaM,
    radiusM: radiusM(distanceM),
    intervalM: [radiusM(range.quantileM(0.025)), radiusM(range.quantileM(0.975))],
  };
}
