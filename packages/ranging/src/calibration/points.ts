/** Measured scans, made ready to learn from. */
import { slopeGap } from '../distance/likelihood';
import type { MeasuredScan } from '../scan';
import { collapse } from '../signal';
import type { CleanScan } from '../slope/clean';
import { fitScan, type Radio, type ScanFit, type View } from '../slope/fit-scan';
import { isRefusal, screen } from '../slope/screen';
import { groupBy, spread } from '../statistics';
import { usualPowerDbm } from '../vetting/power';
import { vet } from '../vetting/vet';
import type { CurvePoint } from './curves';

export interface Screened {
  scan: MeasuredScan;
  clean: CleanScan;
  /** What was wrong with its reads. */
  warnings: string[];
}

export interface Refused {
  scan: MeasuredScan;
  reason: string;
}

export interface FittedPoint extends Screened {
  fit: ScanFit;
}

/** The points of one tag at one place. They share their echoes, so together they count once. */
export type PointGroup = FittedPoint[];

/** Bounds the cubic cost of the curves. */
const MAX_GROUPS = 80;
const MAX_TAGS = 64;

export function screenAll(scans: readonly MeasuredScan[]): {
  usable: Screened[];
  refused: Refused[];
  /** The transmit power that all levels were brought to, if the reads state any. */
  powerDbm?: number;
} {
  const powerDbm = usualPowerDbm(scans.flatMap(({ reads }) => reads));
  const outcomes = scans.map((scan) => {
    const { reads, warnings } = vet(scan.reads, powerDbm);
    return { scan, clean: screen(reads), warnings };
  });
  return {
    powerDbm,
    usable: outcomes.flatMap(({ clean, ...rest }) => (isRefusal(clean) ? [] : { ...rest, clean })),
    refused: outcomes.flatMap(({ scan, clean }) => (isRefusal(clean) ? { scan, reason: clean.reason } : [])),
  };
}

export function fitPoints(scans: readonly Screened[], radio: Radio): FittedPoint[] {
  return scans.map((one) => ({ ...one, fit: fitScan(one.clean, radio) }));
}

export function distanceOfGroup(group: PointGroup): number {
  return group[0].scan.distanceM;
}

export function countDistances(points: readonly FittedPoint[]): number {
  return new Set(points.map(({ scan }) => scan.distanceM)).size;
}

/** The group's fullest scan stands for it. */
export function fullestPoint(group: PointGroup): FittedPoint {
  return group.reduce((a, b) => (b.clean.channels.length > a.clean.channels.length ? b : a));
}

/** Nearest first. Scans that claim one distance yet plainly disagree stay apart, so that the odd one can be found. */
export function groupPoints(points: readonly FittedPoint[]): PointGroup[] {
  const groups = groupBy(points, ({ scan }) => `${scan.epc} ${scan.distanceM}`).flatMap((claimed) => {
    const places: PointGroup[] = [];
    for (const one of claimed) {
      const signal = collapse(one.fit.main);
      const place = places.find(([first]) => slopeGap(collapse(first.fit.main), signal) < 2);
      if (place) place.push(one);
      else places.push([one]);
    }
    return places;
  });
  const byDistance = (a: PointGroup, b: PointGroup): number => distanceOfGroup(a) - distanceOfGroup(b);
  groups.sort(byDistance);
  // One scan may be all that is known of a kind, so thinning spares one group of each tag.
  const ofTags = groupBy(groups, ([{ scan }]) => scan.epc).map(([first]) => first);
  const spared = spread(ofTags, MAX_TAGS);
  const rest = groups.filter((group) => !spared.includes(group));
  return [...spared, ...spread(rest, MAX_GROUPS - spared.length)].sort(byDistance);
}

/** What each group showed in one view. A scan with few channels has little say beside a full one. */
export function curvePointsOf(groups: readonly PointGroup[], view: View): CurvePoint[] {
  return groups.flatMap((group) => {
    const signals = group.flatMap(({ fit: { views } }) => (views[view] ? collapse(views[view]) : []));
    if (signals.length === 0) return [];
    const { weight: _, ...signal } = collapse(signals.map((one) => ({ ...one, weight: one.slopeVariance ** -2 })));
    return { ...signal, epc: group[0].scan.epc, distanceM: distanceOfGroup(group) };
  });
}

/** Splits by distance into at most `count` folds, each spread over the whole range. */
export function foldsOf<T>(
  items: readonly T[],
  distanceM: (item: T) => number,
  count: number,
): { held: T[]; rest: T[] }[] {
  const distances = [...new Set(items.map(distanceM))].sort((a, b) => a - b);
  const folds = Math.min(count, distances.length);
  if (folds < 2) return [];
  const foldOf = new Map(distances.map((distance, i) => [distance, i % folds]));
  return Array.from({ length: folds }, (_, fold) => ({
    held: items.filter((item) => foldOf.get(distanceM(item)) === fold),
    rest: items.filter((item) => foldOf.get(distanceM(item)) !== fold),
  }));
}
