import type { Estimate } from '@tagrange/contract';
import type { Arrangement } from './arrangement';

export const DO_NOT_MEET =
  "The antennas' distances do not meet. Check each antenna's positionM and calibration, and room.boundsM.";

export function whyAmbiguous(arrangement: Arrangement, hasBounds: boolean): string {
  if (arrangement.kind !== 'line') return 'The distances fit more than one place. Another antenna would settle it.';
  const bounds = hasBounds ? '' : ', or set room.boundsM if one side is outside the room';
  return `The antennas are in a line, so the tag may be on either side of it. Add an antenna off that line${bounds}.`;
}

/** Names the first thing to mend among the antennas that heard the tag and could not be used. */
export function whyTooFew(unused: readonly { estimate: Estimate; antennaM?: unknown }[]): string {
  const lead = 'A position needs distances from antennas in two places or more.';
  const named = ({ estimate }: { estimate: Estimate }): string => `${estimate.reader} antenna ${estimate.antenna}`;
  const unplaced = unused.find(({ antennaM }) => antennaM === undefined);
  if (unplaced) return `${lead} Give ${named(unplaced)} a positionM in the config.`;
  const refused = unused.find(({ estimate }) => estimate.status !== 'ok');
  if (refused) return `${lead} At ${named(refused)}: ${refused.estimate.reason ?? refused.estimate.status}`;
  if (unused.length === 0) return `${lead} No other antenna hears this tag.`;
  return `${lead} The scan at ${named(unused[0])} is from another time; if it should not be, check the reader's clock.`;
}
