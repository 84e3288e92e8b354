/** Simulated rooms whose antennas and tags differ from one another as real ones do. */
import type { Place } from '@tagrange/contract';
import { Random } from '@tagrange/model/numerics';
import type { Bounds, PlacedAntenna } from '@tagrange/position';
import { CLUTTER, type SiteOptions, simulateSite } from '@tagrange/simulator';
import { between } from './room';
import { type Layout, listener, type Recorded, type Spot } from './surveys';

/** The standard deviation between the four antennas of the real room. */
const ANTENNA_GAIN_DB = 2.7;
/** Tags lie this far below and above the height that the config assumes. */
const SHELVES_M = [-0.3, 0, 0.3];
const START_US = Date.UTC(2026, 2, 1, 8) * 1000;
const DAY_S = 86_400;

/** Antennas spaced evenly along the walls, 0.5 to 2 m above the tags. */
export function layoutOf(random: Random, count: number, widthM: number, depthM: number): Layout {
  const [across, along] = [widthM - 0.4, depthM - 0.4];
  const antennas = Array.from({ length: count }, (_, i): PlacedAntenna => {
    const aroundM = (2 * (across + along) * i) / count;
    const walked = (fromM: number, sideM: number): number => Math.min(sideM, Math.max(0, aroundM - fromM));
    const x = 0.2 + walked(0, across) - walked(across + along, across);
    const y = 0.2 + walked(across, along) - walked(2 * across + along, along);
    return { reader: 'sim', antenna: i + 1, positionM: [x, y, between(random, 0.5, 2)] };
  });
  return {
    boundsM: [
      [0, 0],
      [widthM, depthM],
    ],
    antennas,
  };
}

export function placeIn(random: Random, [low, high]: Bounds): Place {
  return [between(random, low[0] + 0.2, high[0] - 0.2), between(random, low[1] + 0.2, high[1] - 0.2)];
}

/** Records one sweep of a numbered tag, which is a kind of its own, at every antenna within reach. */
export function recorder(
  { boundsM, antennas }: Layout,
  options: Partial<SiteOptions> & { seed: number },
  reachM: number = Infinity,
): (tag: number, placeM: Place, atS?: number) => Recorded {
  const random = new Random(options.seed + 1000);
  const gainsDb = antennas.map(() => Math.round(ANTENNA_GAIN_DB * random.normal()));
  const shelves = SHELVES_M.map((shelfM) => {
    const ports = antennas.map(({ antenna, positionM: [x, y, heightM = 0] }) => ({
      port: antenna,
      positionM: [x, y, heightM - shelfM],
    }));
    return simulateSite({ boundsM, antennas: ports, readsPerS: 8, ...options });
  });
  return (tag, placeM, atS = 0) => {
    const site = shelves[tag % shelves.length];
    const request = { epc: `AB${String(tag).padStart(4, '0')}00`, positionM: placeM, startUs: START_US + 1e6 * atS };
    const reads = antennas.flatMap(({ antenna }, i) =>
      (site.distanceM(antenna, placeM) < reachM ? site.scan({ ...request, antenna }) : []).map((read) => ({
        ...read,
        rssiDbm: Number(read.rssiDbm) + gainsDb[i],
      })),
    );
    return { placeM, reads };
  };
}

function withFirstShifted({ antennas }: Layout, byM: number, angleRad: number): PlacedAntenna[] {
  const [x, y, heightM] = antennas[0].positionM;
  const positionM = [x + byM * Math.cos(angleRad), y + byM * Math.sin(angleRad), heightM] as const;
  return antennas.with(0, { ...antennas[0], positionM });
}

export interface SimulatedRoom extends Layout {
  /** Tags all over the floor. */
  spread: Spot[];
  /** Tags within one box, which has a sixth to a half of the room's width and depth. */
  bunched: Spot[];
  /** The antennas as a config would give them that has the first of them 1 to 2 m out. */
  misplaced: PlacedAntenna[];
  /** The spread tags a day later: with nothing changed, and with the first antenna moved by 1 to 2 m. */
  later: { same: Spot[]; moved: Spot[] };
}

/** 5 to 10 m a side, with three to eight antennas, and echoes from mild to an office's. */
export function simulatedRoom(seed: number, tags = { spread: 40, bunched: 25, later: 40 }): SimulatedRoom {
  const random = new Random(seed);
  const [widthM, depthM] = [between(random, 5, 10), between(random, 5, 8)];
  const layout = layoutOf(random, 3 + (seed % 6), widthM, depthM);
  const options = { seed, clutter: between(random, CLUTTER.mild, CLUTTER.office) };
  const record = recorder(layout, options);
  const scatter = (first: number, count: number, box: Bounds): Recorded[] =>
    Array.from({ length: count }, (_, i) => record(first + i, placeIn(random, box), 60 * i));
  const share = between(random, 1 / 6, 1 / 2);
  const [x, y] = [widthM, depthM].map((sideM) => between(random, 0, (1 - share) * sideM));
  const spread = scatter(0, tags.spread, layout.boundsM);
  const bunched = scatter(tags.spread, tags.bunched, [
    [x, y],
    [x + share * widthM, y + share * depthM],
  ]);
  const [angleRad, byM] = [between(random, 0, 2 * Math.PI), between(random, 1, 2)];
  const hear = listener(layout, spread);
  const heard = (all: Recorded[]): Spot[] => all.filter(({ reads }) => reads.length > 0).map(hear);
  const dayLater = (by: typeof record): Spot[] =>
    heard(spread.slice(0, tags.later).map(({ placeM }, i) => by(i, placeM, DAY_S + 60 * i)));
  // The first antenna is in the lowest corner, so it stays in the room if it moves up and to the right.
  const moved = recorder({ ...layout, antennas: withFirstShifted(layout, byM, angleRad / 4) }, options);
  return {
    ...layout,
    spread: heard(spread),
    bunched: heard(bunched),
    misplaced: withFirstShifted(layout, byM, angleRad),
    later: { same: dayLater(record), moved: dayLater(moved) },
  };
}
