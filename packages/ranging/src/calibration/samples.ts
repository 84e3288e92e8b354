/** Measured scans, made ready to learn from. */
import { slopeGap } from '../distance/likelihood';
import type { MeasuredScan } from '../scan';
import { collapse } from '../signal';
import type { CleanScan } from '../slope/clean';
import { type Measurement, measure, type Radio, type View } from '../slope/measure';
import { isRefusal, screen } from '../slope/screen';
import { groupBy, spread } from '../statistics';
import type { Spot } from './curves';

export interface Screened {
  scan: MeasuredScan;
  clean: CleanScan;
}

export interface Refused {
  scan: MeasuredScan;
  reason: string;
}

export interface Sample extends Screened {
  measurement: Measurement;
}

/** The samples of one tag at one place. They share their echoes, so together they count once. */
export type Stop = Sample[];

/** Bounds the cubic cost of the curves. */
const MAX_STOPS = 80;

export function screenAll(scans: readonly MeasuredScan[]): {
  usable: Screened[];
  refused: Refused[];
} {
  const outcomes = scans.map((scan) => ({ scan, clean: screen(scan.reads) }));
  return {
    usable: outcomes.flatMap(({ scan, clean }) => (isRefusal(clean) ? [] : { scan, clean })),
    refused: outcomes.flatMap(({ scan, clean }) => (isRefusal(clean) ? { scan, reason: clean.reason } : [])),
  };
}

export function sample(scans: readonly Screened[], radio: Radio): Sample[] {
  return scans.map(({ scan, clean }) => ({ scan, clean, measurement: measure(clean, radio) }));
}

export function distanceOfStop(stop: Stop): number {
  return stop[0].scan.distanceM;
}

export function countDistances(samples: readonly Sample[]): number {
  return new Set(samples.map(({ scan }) => scan.distanceM)).size;
}

/** The stop's fullest scan stands for it. */
export function spokesman(stop: Stop): Sample {
  return stop.reduce((a, b) => (b.clean.channels.length > a.clean.channels.length ? b : a));
}

/** Nearest first. Scans that claim one distance yet plainly disagree stay apart, so that the odd one can be found. */
export function stopsOf(samples: readonly Sample[]): Stop[] {
  const stops = groupBy(samples, ({ scan }) => `${scan.epc} ${scan.distanceM}`).flatMap((claimed) => {
    const places: Stop[] = [];
    for (const one of claimed) {
      const signal = collapse(one.measurement.main);
      const place = places.find(([first]) => slopeGap(collapse(first.measurement.main), signal) < 2);
      if (place) place.push(one);
      else places.push([one]);
    }
    return places;
  });
  return spread(
    stops.sort((a, b) => distanceOfStop(a) - distanceOfStop(b)),
    MAX_STOPS,
  );
}

/** What each stop showed in one view. A scan with few channels has little say beside a full one. */
export function spotsOf(stops: readonly Stop[], view: View): Spot[] {
  return stops.flatMap((stop) => {
    const signals = stop.flatMap(({ measurement: { views } }) => (views[view] ? collapse(views[view]) : []));
    if (signals.length === 0) return [];
    const { weight: _, ...signal } = collapse(signals.map((one) => ({ ...one, weight: one.slopeVariance ** -2 })));
    return { ...signal, epc: stop[0].scan.epc, distanceM: distanceOfStop(stop) };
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
