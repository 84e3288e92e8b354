/** Tags that were not calibrated, short looks, and distances beyond the calibration. */
import { learnCalibration, type MeasuredScan, type Trial } from '@tagrange/ranging';
import { type Split, split, trialsOf, trialsUnder } from './studies';

export type Items = Record<string, MeasuredScan[]>;

export interface Pair {
  from: string;
  to: string;
  trials: Trial[];
}

/** The tag that is measured on behalf of its kind. The scored scans keep their own EPC. */
export const SIBLING_EPC = 'F1';
const NEAR_DISTANCES_M = [0.835, 1.6923, 2.6614, 3.2075, 4.0775];

/** The scans nearest to `count` evenly spaced distances, from the first to the last. */
export function evenlySpaced(scans: MeasuredScan[], count: number): MeasuredScan[] {
  const [firstM, lastM] = [scans[0].distanceM, scans[scans.length - 1].distanceM];
  return Array.from({ length: count }, (_, i) => nearestTo(scans, firstM + ((lastM - firstM) * i) / (count - 1)));
}

export function nearestTo(scans: MeasuredScan[], distanceM: number): MeasuredScan {
  return scans.reduce((a, b) => (Math.abs(b.distanceM - distanceM) < Math.abs(a.distanceM - distanceM) ? b : a));
}

function othersOf(items: Items, from: string): [string, MeasuredScan[]][] {
  return Object.entries(items).filter(([to]) => to !== from);
}

/** Calibrated at eight distances of one item, and scored on every scan of another. */
export function unseenPairs(items: Items): Pair[] {
  return Object.entries(items).flatMap(([from, scans]) => {
    const learned = learnCalibration(evenlySpaced(scans, 8), {});
    return othersOf(items, from).map(([to, scored]) => ({ from, to, trials: trialsUnder(learned, scored) }));
  });
}

/** The same after one scan of the other item, under another EPC of its kind. That scan is not scored. */
export function taughtPairs(items: Items, taughtAtM: number): Pair[] {
  return Object.entries(items).flatMap(([from, scans]) =>
    othersOf(items, from).map(([to, others]) => {
      const lesson = nearestTo(others, taughtAtM);
      const calibration = [...evenlySpaced(scans, 8), { ...lesson, epc: SIBLING_EPC }];
      const kinds = [{ name: to, epcPrefixes: [lesson.epc, SIBLING_EPC] }];
      return {
        from,
        to,
        trials: trialsOf({ calibration, scored: others.filter((scan) => scan !== lesson) }, { kinds }),
      };
    }),
  );
}

/** A scan cut into stretches of so many seconds. The last, which is shorter, is dropped, and so is an empty one. */
export function looksAt(scan: MeasuredScan, seconds: number): MeasuredScan[] {
  const lookOf = ({ timeUs }: MeasuredScan['reads'][number]): number =>
    Math.floor((timeUs - scan.reads[0].timeUs) / (seconds * 1e6));
  return Array.from({ length: lookOf(scan.reads[scan.reads.length - 1]) }, (_, look) => ({
    ...scan,
    reads: scan.reads.filter((read) => lookOf(read) === look),
  })).filter(({ reads }) => reads.length > 0);
}

/** Calibrates on each two thirds of the scans. The function that it returns ranges what is made of the other third. */
export function byThirds(scans: MeasuredScan[]): (make: (scan: MeasuredScan) => MeasuredScan[]) => Trial[] {
  const thirds = [0, 1, 2].map((third) => {
    const { calibration, scored } = split(scans, (_, i) => i % 3 !== third);
    return { learned: learnCalibration(calibration, {}), scored };
  });
  return (make) => thirds.flatMap(({ learned, scored }) => trialsUnder(learned, scored.flatMap(make)));
}

export function nearSplit(lab: MeasuredScan[]): Split {
  return split(lab, ({ distanceM }) => NEAR_DISTANCES_M.includes(distanceM));
}
