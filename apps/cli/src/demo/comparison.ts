import type { Estimate, Place, Position } from '@tagrange/contract';
import type { SimulatedSite } from '@tagrange/simulator';
import type { Site } from '@tagrange/site';
import { table } from '../output';
import { placeText, zoneText } from '../views/positions';
import { metreRange, metres } from '../views/words';
import { TAGS } from './room';
import { placeAt } from './walks';

export interface Comparison {
  distances: (Estimate & { name: string; trueDistanceM: number })[];
  positions: (Position & { truePositionM: Place })[];
}

/** What the service says of each tag now, beside where the simulator put it. */
export async function compare(site: Site, room: SimulatedSite, elapsedS: number): Promise<Comparison> {
  const comparison: Comparison = { distances: [], positions: [] };
  for (const [tag, { epc, name }] of TAGS.entries()) {
    const truePositionM = placeAt(tag, elapsedS);
    for (const estimate of (await site.distances.estimates({ epc, fresh: true })).items) {
      comparison.distances.push({ ...estimate, name, trueDistanceM: room.distanceM(estimate.antenna, truePositionM) });
    }
    for (const position of (await site.positions.list({ epc })).items)
      comparison.positions.push({ ...position, truePositionM });
  }
  return comparison;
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
    positions.map(({ name, truePositionM: [x, y], positionM, radius95M, status, zones }) => [
      name ?? '',
      placeText([x, y]),
      positionM ? placeText(positionM) : status,
      metres(radius95M),
      positionM ? metres(Math.hypot(positionM[0] - x, positionM[1] - y)) : '',
      zoneText(zones),
    ]),
  );
}
