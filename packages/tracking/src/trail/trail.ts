import { type Crossing, formatTime, type TrailPoint } from '@tagrange/contract';
import { type Gate, GateWatch } from '../gates/gate';
import type { LinkRead } from '../read';
import { type Sign, USUAL_SIGN } from '../track/sign';
import { fixesOf } from '../track/track';
import type { Floor, PlacedAntenna } from './antenna';
import { fineTrail, isDense } from './fine/fine-trail';
import type { HeardAt } from './moments';
import { latticeOf } from './rough/lattice';
import { RoughTrail } from './rough/rough-trail';
import { type Scene, sceneOf } from './scene';
import { trailPointOf, type Waypoint } from './waypoint';

export interface PlacedReads {
  antenna: PlacedAntenna;
  sign?: Sign;
  /** In time order. */
  reads: readonly LinkRead[];
}

/** A long run is solved a piece at a time, each with a margin of its neighbours' reads. */
const PIECE_US = { length: 30e6, margin: 5e6 };
const STILL_SPACING_US = 1e6;
const FINE_PASSES = 25;

/** The first fix at or after a time. */
function indexAt(fixes: HeardAt['fixes'], timeUs: number): number {
  let [low, high] = [0, fixes.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (fixes[middle].read.timeUs < timeUs) low = middle + 1;
    else high = middle;
  }
  return low;
}

function solve(scene: Scene): Waypoint[] {
  const { antennas, floor, moments } = scene;
  const rough = new RoughTrail(latticeOf(antennas, floor), floor.tagLevelDb).follow(moments).waypoints();
  return isDense(scene) ? fineTrail(scene, rough, FINE_PASSES) : rough;
}

function waypointsOf(heard: readonly HeardAt[], floor: Floor): Waypoint[] {
  const firstUs = Math.min(...heard.map(({ fixes }) => fixes[0]?.read.timeUs ?? Infinity));
  const lengthUs = Math.max(...heard.map(({ fixes }) => fixes.at(-1)?.read.timeUs ?? -Infinity)) - firstUs + 1;
  const pieces = Math.ceil(lengthUs / PIECE_US.length);
  return Array.from({ length: Math.max(0, pieces) }, (_, piece) => {
    const [fromUs, toUs] = [piece, piece + 1].map((edge) => firstUs + (edge * lengthUs) / pieces);
    const near = heard.map(({ fixes, ...link }) => ({
      ...link,
      fixes: fixes.slice(indexAt(fixes, fromUs - PIECE_US.margin), indexAt(fixes, toUs + PIECE_US.margin)),
    }));
    const scene = sceneOf(near, floor);
    return scene ? solve(scene).filter(({ timeUs }) => timeUs >= fromUs && timeUs < toUs) : [];
  }).flat();
}

/** The trail of one run of a tag's reads, and the gates that it crossed. */
export function trailOf(
  links: readonly PlacedReads[],
  floor: Floor,
  gates: readonly Gate[],
): { points: TrailPoint[]; crossings: Crossing[] } {
  const heard = links.map(({ antenna, reads, sign }) => ({
    antenna,
    sign: sign ?? USUAL_SIGN,
    fixes: fixesOf(reads, sign),
  }));
  const waypoints = waypointsOf(heard, floor);
  const watches = gates.map((gate) => new GateWatch(gate));
  const crossings = waypoints
    .flatMap((waypoint) => watches.flatMap((watch) => watch.add(waypoint) ?? []))
    .sort((a, b) => a.timeUs - b.timeUs)
    .map(({ timeUs, ...crossing }) => ({ ...crossing, time: formatTime(timeUs) }));
  let keptUs = -Infinity;
  const kept = waypoints.filter(({ timeUs, moving }, i) => {
    const isKept = moving || waypoints[i + 1]?.moving !== false || timeUs - keptUs >= STILL_SPACING_US;
    if (isKept) keptUs = timeUs;
    return isKept;
  });
  return { points: kept.map(trailPointOf), crossings };
}
