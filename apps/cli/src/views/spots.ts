import type { Place, Spot } from '@tagrange/contract';
import { type Settings, tagName } from '@tagrange/settings';
import { table } from '../output';
import { antennaName, clockTime, counted, harmless, metres } from './words';

export function measuredPlace([xM, yM]: Place): string {
  return `(${xM}, ${yM}) m`;
}

/** Each warning once, with the spots that it is about. */
export function spotWarnings(spots: Spot[]): string[] {
  return [...new Set(spots.flatMap(({ warnings }) => warnings))].map((warning) => {
    const ids = spots.filter(({ warnings }) => warnings.includes(warning)).map(({ id }) => id);
    return harmless(`${ids.length === 1 ? 'Spot' : 'Spots'} ${ids.join(', ')}: ${warning}`);
  });
}

export function spotsView(spots: Spot[], settings: Settings): string {
  const rows = spots.map(({ id, epc, placeM, antennas, reads, start }) => {
    const channels = antennas.map((antenna) => antenna.channels);
    const [fewest, most] = [Math.min(...channels), Math.max(...channels)];
    const range = fewest === most ? most : `${fewest} to ${most}`;
    return [id, tagName(settings, epc) ?? epc, measuredPlace(placeM), antennas.length, reads, range, clockTime(start)];
  });
  const warnings = spotWarnings(spots);
  const head = ['Id', 'Tag', 'Place', 'Antennas', 'Reads', 'Channels', 'Start (UTC)'];
  return [table(head, rows), ...(warnings.length > 0 ? ['', ...warnings] : [])].join('\n');
}

export function recordedSpotView(spot: Spot): string {
  const rows = spot.antennas.map((heard) => [antennaName(heard), metres(heard.distanceM), heard.reads, heard.channels]);
  return [
    `Recorded spot ${spot.id}: ${spot.epc} at ${measuredPlace(spot.placeM)}, heard by ${counted(rows.length, 'antenna')}.`,
    table(['Antenna', 'Distance', 'Reads', 'Channels'], rows),
    ...spot.warnings.map(harmless),
    'Record another spot, or run "tagrange refit".',
  ].join('\n');
}
