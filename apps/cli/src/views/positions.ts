import type { Place, Position } from '@tagrange/contract';
import { likelyZone, type Surroundings } from '@tagrange/position';
import { table } from '../output';
import { antennaName, clockTime, harmless, metreRange, metres } from './words';

export function placeText([xM, yM]: Place): string {
  return `${xM.toFixed(2)}, ${yM.toFixed(2)}`;
}

/** The zones that are worth a mention, such as "Dock 91%, Aisle 8%". */
export function zoneText(zones: Position['zones']): string {
  return zones
    .filter(({ probability }) => probability >= 0.05)
    .map(({ name, probability }) => `${name} ${Math.round(100 * probability)}%`)
    .join(', ');
}

function whereAndWithin({ solutions, ring }: Position): [string, string] {
  if (ring) return [`${metres(ring.radiusM)} from ${placeText(ring.centreM)}`, metreRange(ring.intervalM)];
  if (solutions.length === 0) return ['-', '-'];
  return [
    solutions.map(({ positionM }) => placeText(positionM)).join(' or '),
    solutions.map(({ radius95M }) => metres(radius95M)).join(' or '),
  ];
}

/** The one zone that the tag is likely in, or else those that it may be in. */
function zoneCell(position: Position, zones: Surroundings['zones']): string {
  const likely = likelyZone(position, zones);
  const text = zoneText(position.zones.filter(({ name }) => likely === null || name === likely));
  if (text === '') return '-';
  return position.stale ? `last seen in ${text}` : text;
}

function adviceOn({ status, reason, antennas, epc }: Position): string[] {
  const outvoted = status === 'ok' ? antennas.filter(({ disagrees }) => disagrees) : [];
  return [
    ...(reason ? [`${status}: ${reason}`] : []),
    ...outvoted.map((one) => `${epc}: ${antennaName(one)} disagrees with the others, and had little say.`),
  ];
}

/** The positions as a table, and under it what to do about those that are not settled. */
export function positionsView(positions: Position[], zones: Surroundings['zones']): string {
  const rows = positions.map((position) => {
    const { epc, name, status, stale, antennas, time, moving } = position;
    return [
      name === null ? epc : `${epc} (${name})`,
      ...whereAndWithin(position),
      zoneCell(position, zones),
      [status, ...(moving ? ['moving'] : []), ...(stale ? ['stale'] : [])].join(', '),
      antennas.length,
      clockTime(time),
    ];
  });
  const head = ['Tag', 'x, y (m)', '95% within', 'Zone', 'Status', 'Antennas', 'Last read (UTC)'];
  const advice = [...new Set(positions.flatMap(adviceOn))].map(harmless);
  return [table(head, rows), ...(advice.length > 0 ? ['', ...advice] : [])].join('\n');
}
