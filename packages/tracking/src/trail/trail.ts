import { type Crossing, formatTime, type TrailPoint } from '@tagrange/contract';
import { type Gate, GateWatch } from '../gates/gate';
import type { LinkRead } from '../read';
import { runsOf } from '../runs';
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
  reader: string;
  antenna: PlacedAntenna;
  sign?: Sign;
  /** In time order. */
  reads: readonly LinkRead[];
}

/** A long run is solved a piece at a time, each with a margin of its neighbours' reads. */
const PIECE_US = { length: 30e6, margin: 5e6 };
const VISIT_READS = 40;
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
  return isDense(scene) ? fineTrail(scene, rough, FINE_PASSES, true) : rough;
}

/** From one time to just before another. A visit that has enough reads to stand alone ends a piece. */
function piecesOf(heard: readonly HeardAt[]): [number, number][] {
  const timesUs = heard.flatMap(({ fixes }) => fixes.map(({ read }) => read.timeUs)).sort((a, b) => a - b);
  const visits = runsOf(
    timesUs.map((timeUs, index) => ({ timeUs, index })),
    (before, read, first) => read.timeUs - before.timeUs > PIECE_US.margin && read.index - first.index >= VISIT_READS,
  );
  return visits.flatMap((visit) => {
    const firstUs = visit[0].timeUs;
    const lengthUs = visit[visit.length - 1].timeUs - firstUs + 1;
    const pieces = Math.ceil(lengthUs / PIECE_US.length);
    const edgeUs = (edge: number): number => firstUs + (edge * lengthUs) / pieces;
    return Array.from({ length: pieces }, (_, piece): [number, number] => [edgeUs(piece), edgeUs(piece + 1)]);
  });
}

function waypointsOf(heard: readonly HeardAt[], floor: Floor): Waypoint[] {
  return piecesOf(heard).flatMap(([fromUs, toUs]) => {
    const near = heard.map(({ fixes, ...link }) => ({
      ...link,
      fixes: fixes.slice(indexAt(fixes, fromUs - PIECE_US.margin), indexAt(fixes, toUs + PIECE_US.margin)),
    }));
    const scene = sceneOf(near, floor);
    return scene ? solve(scene).filter(({ timeUs }) => timeUs >= fromUs && timeUs < toUs) : [];
  });
}

/** The trail of one run of a tag's reads, and the gates that it crossed. */
export function trailOf(
  links: readonly PlacedReads[],
  floor: Floor,
  gates: readonly Gate[],
): { points: TrailPoint[]; crossings: Crossing[] } {
  const heard = links.map(({ reader, antenna, reads, sign }) => ({
    reader,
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
