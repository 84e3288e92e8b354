import type { Estimate, Place, Position } from '@tagrange/contract';
import type { SimulatedSite } from '@tagrange/simulator';
import type { Site } from '@tagrange/site';
import { table } from '../output';
import { placeText, zoneText } from '../views/positions';
import { metreRange, metres } from '../views/words';
import { BOXES, TAGS } from './room';
import { placeAt } from './walks';

export interface Comparison {
  distances: (Estimate & { name: string; trueDistanceM: number })[];
  positions: (Position & { truePositionM: Place })[];
  /** The boxes that have a position. */
  boxes: { epc: string; errorM: number; radius95M: number }[];
}

function errorM(foundM: Place, trueM: Place): number {
  return Math.hypot(foundM[0] - trueM[0], foundM[1] - trueM[1]);
}

/** What the service says of each tag now, beside where the simulator put it. */
export async function compare(site: Site, room: SimulatedSite, elapsedS: number): Promise<Comparison> {
  const comparison: Comparison = { distances: [], positions: [], boxes: [] };
  for (const [tag, { epc, name }] of TAGS.entries()) {
    const truePositionM = placeAt(tag, elapsedS);
    for (const estimate of (await site.distances.estimates({ epc, fresh: true })).items) {
      comparison.distances.push({ ...estimate, name, trueDistanceM: room.distanceM(estimate.antenna, truePositionM) });
    }
    for (const position of (await site.positions.list({ epc })).items)
      comparison.positions.push({ ...position, truePositionM });
  }
  const found = new Map((await site.positions.list({ fresh: true })).items.map((position) => [position.epc, position]));
  for (const { epc, placeM } of BOXES) {
    const { positionM, radius95M } = found.get(epc) ?? {};
    if (positionM && radius95M) comparison.boxes.push({ epc, errorM: errorM(positionM, placeM), radius95M });
  }
  return comparison;
}

export function boxesLine({ boxes }: Comparison): string {
  const meanM = boxes.reduce((sum, box) => sum + box.errorM, 0) / boxes.length;
  const inside = boxes.filter((box) => box.errorM <= box.radius95M).length;
  return (
    `Of the ${BOXES.length} boxes, ${boxes.length} have a position. Their mean error is ${metres(meanM)}, ` +
    `and ${inside} lie inside their 95% circle.`
  );
}

export function distanceTable({ distances }: Comparison): string {
  return table(
    ['Tag', 'Antenna', 'Truth', 'Estimate', '95% interval', 'Error'],
    distances.map(({ name, antenna, trueDistanceM, distanceM, intervalM, status }) => [
      name,
      antenna,
      metres(trueDistanceM),
      distanceM === null ? status : metres(distanceM),
      intervalM ? metreRange(intervalM) : '-',
      distanceM === null ? '' : metres(Math.abs(distanceM - trueDistanceM)),
    ]),
  );
}

export function positionTable({ positions }: Comparison): string {
  return table(
    ['Tag', 'Truth (m)', 'Position (m)', '95% within', 'Error', 'Zone'],
    positions.map(({ name, truePositionM, positionM, radius95M, status, zones }) => [
      name ?? '',
      placeText(truePositionM),
      positionM ? placeText(positionM) : status,
      metres(radius95M),
      positionM ? metres(errorM(positionM, truePositionM)) : '',
      zoneText(zones),
    ]),
  );
}
