/** What a refit knows of an antenna besides its measured scans, and the needs that follow from it. */
import type { UntaughtKind } from '@tagrange/contract';
import { rangeScan } from '../distance/range-scan';
import { Ranger } from '../distance/ranger';
import { kindOf } from '../kinds/kind-of';
import type { AntennaSettings, Scan } from '../scan';
import { groupBy, round } from '../statistics';
import type { Comparison } from './curves';
import type { CalibrationModel } from './model';

export interface Surroundings {
  /** From the site's other antennas. */
  comparisons?: readonly Comparison[];
  /** How far it needs to range, if the config or the room says. */
  reachM?: number;
  /** Some scans that nobody measured. */
  heard?: readonly Scan[];
  /** The tags that it hears. */
  epcs?: readonly string[];
}

/** A few strays from next door should not send the installer there. */
const REACH_QUANTILE = 0.9;
/** A wider interval than this share of its distance says too little of where the tag is. */
const MAX_RELATIVE_WIDTH = 1.5;
const MIN_TAGS_OF_KIND = 2;
const MAX_KINDS = 10;

/** How far the heard tags reach, if that is past the calibration. Nearer ones do not show that no more is needed. */
export function reachOfHeard(
  heard: readonly Scan[],
  model: CalibrationModel,
  settings: AntennaSettings,
): number | null {
  const distances = heard
    .flatMap((scan) => {
      const { distanceM, intervalM } = rangeScan(scan, { model }, settings);
      const isTelling = distanceM && intervalM && intervalM[1] - intervalM[0] < MAX_RELATIVE_WIDTH * distanceM + 1;
      return isTelling ? distanceM : [];
    })
    .sort((a, b) => a - b);
  const reachM = distances[Math.floor(REACH_QUANTILE * distances.length)] ?? 0;
  return reachM > Ranger.of(model, settings.kinds).farthestM ? round(reachM, 1) : null;
}

export function untaughtAmong(
  epcs: readonly string[],
  model: CalibrationModel,
  { kinds }: AntennaSettings,
): UntaughtKind[] {
  const ranger = Ranger.of(model, kinds);
  const tags = epcs.flatMap((epc) => {
    const kind = kindOf(epc, kinds);
    return kind === null ? [] : { epc, kind };
  });
  return groupBy(tags, ({ kind }) => kind)
    .filter((ofKind) => ofKind.length >= MIN_TAGS_OF_KIND && ranger.taught(ofKind[0].epc) === 'none')
    .map((ofKind) => ({ ...ofKind[0], tags: ofKind.length }))
    .sort((a, b) => b.tags - a.tags)
    .slice(0, MAX_KINDS);
}

/** How many of the tags were not measured, and have no kind by which another could teach them. */
export function countKindless(epcs: readonly string[], model: CalibrationModel, { kinds }: AntennaSettings): number {
  const ranger = Ranger.of(model, kinds);
  return epcs.filter((epc) => kindOf(epc, kinds) === null && ranger.taught(epc) === 'none').length;
}
