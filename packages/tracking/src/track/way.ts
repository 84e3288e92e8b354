/**
 * What the way that a tag took says of its distance. Phase fixes the places relative to each other, so they slide
 * along the calibration's curves as one. Each place counts once, however long the tag stayed there.
 */
import type { LinkRead } from '../read';
import type { LogDensity } from './density';
import { curvesOf, type Ruler } from './ruler';

/** One read of a stretch. */
export interface Step {
  read: LinkRead;
  moving: boolean;
  /** Away from the antenna, from any fixed origin. */
  awayM: number;
  /** What the hops mean, cable included. Null without phase. */
  slopeM: number | null;
  slopeVariance: number;
}

interface Place {
  awayM: number;
  levelDb: number | null;
  levelVariance: number;
  slopeM: number;
}

const PLACE_M = 0.08;
const MOST_PLACES = 40;
/** Places this far apart have echoes of their own. */
const NEW_ECHOES_M = 0.4;
/** How far one channel's level strays from the mean of all, unless hops show otherwise. */
const RIPPLE_DB = 2.5;
/** The scatter is itself only estimated. */
const DEGREES_OF_FREEDOM = 8;
/** The slope of a few hops can be an alias, which lies anywhere. */
const ALIAS_PER_M = 0.005;
/** A tag is a quarter as likely to be this far beyond the calibrated range as inside it. */
const BEYOND_M = 1;
/** The curves are of the direct path, which a plain mean of the reads misses by about this much. */
const ROUGHNESS = { slopeM: 0.08, levelDb: 0.7 };

function mean(values: readonly number[]): number {
  return values.reduce((a, b) => a + b, 0) / values.length;
}

function rippleVariance(steps: readonly Step[]): number {
  let [squares, hops] = [2 * RIPPLE_DB ** 2, 2];
  for (let i = 1; i < steps.length; i++) {
    const [before, after] = [steps[i - 1].read, steps[i].read];
    if (before.frequencyMhz === after.frequencyMhz || before.rssiDbm === null || after.rssiDbm === null) continue;
    squares += (after.rssiDbm - before.rssiDbm) ** 2 / 2;
    hops++;
  }
  return squares / hops;
}

function placesOf(steps: readonly Step[], spanM: number): Place[] {
  const widthM = Math.max(PLACE_M, spanM / MOST_PLACES);
  const groups = new Map<number, Step[]>();
  for (const step of steps) {
    const key = Math.round((step.awayM - steps[0].awayM) / widthM);
    groups.get(key)?.push(step) ?? groups.set(key, [step]);
  }
  const ripple = rippleVariance(steps);
  return [...groups.values()].map((group) => {
    const levels = group.flatMap(({ read }) => read.rssiDbm ?? []);
    return {
      awayM: mean(group.map(({ awayM }) => awayM)),
      levelDb: levels.length > 0 ? mean(levels) : null,
      levelVariance: ripple / new Set(group.map(({ read }) => read.frequencyMhz ?? Math.floor(read.timeUs / 4e5))).size,
      slopeM: mean(group.map(({ slopeM }) => slopeM ?? 0)),
    };
  });
}

function student(squares: number, count: number, logDeterminant: number): number {
  return -0.5 * (logDeterminant + (DEGREES_OF_FREEDOM + count) * Math.log1p(squares / DEGREES_OF_FREEDOM));
}

/** The density of the distance at which `awayM` is zero. `spanM` is how far apart the steps lie. */
export function wayDensity(steps: readonly Step[], spanM: number, ruler: Ruler): LogDensity {
  const places = placesOf(steps, spanM);
  const curves = curvesOf(ruler);
  const independent = 1 + spanM / NEW_ECHOES_M;
  const scatter = (ruler.levelScatterDb ** 2 + ROUGHNESS.levelDb ** 2) * Math.max(1, places.length / independent);
  const middleM = mean(places.map(({ awayM }) => awayM));
  const hasSlope = steps[0].slopeM !== null;
  const slopeVariance = mean(steps.map((step) => step.slopeVariance)) + ruler.slopeScatterM ** 2 / independent;
  return (originM) => {
    let [slopeOff, slopeDoubt, levelDoubt] = [0, ROUGHNESS.slopeM ** 2, ROUGHNESS.levelDb ** 2];
    let [heard, precision, weighted, squares] = [0, 0, 0, 0];
    for (const place of places) {
      const expected = curves(originM + place.awayM);
      slopeOff += (place.slopeM - expected.slopeM) / places.length;
      slopeDoubt += expected.slopeVariance / places.length;
      levelDoubt += expected.levelVariance / places.length;
      if (place.levelDb === null) continue;
      const [offDb, weight] = [place.levelDb - expected.levelDb, 1 / (scatter + place.levelVariance)];
      heard++;
      precision += weight;
      weighted += weight * offDb;
      squares += weight * offDb ** 2;
    }
    // The calibration's doubt is one offset, common to all the places, and is summed out.
    const shared = 1 + precision * levelDoubt;
    const beyondM = Math.max(0, originM + middleM - ruler.farthestM);
    // Far beyond the calibration the curves are so vague that they fit anything, so a short way needs a prior.
    const prior = -2 * Math.log1p(beyondM / BEYOND_M);
    const level = prior + student(squares - (weighted ** 2 * levelDoubt) / shared, heard, Math.log(shared));
    const variance = slopeVariance + slopeDoubt;
    if (!hasSlope) return level;
    return level + Math.log(Math.exp(student(slopeOff ** 2 / variance, 1, Math.log(variance))) + ALIAS_PER_M);
  };
}
