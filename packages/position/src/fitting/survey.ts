/** What a room's fit is given. */
import type { Antenna, LinkSignal, Place } from '@tagrange/contract';
import type { Bounds } from '../floor/bounds';
import type { PlacedAntenna } from '../room/model';

export interface StayLink extends Antenna {
  signal: LinkSignal;
  /** Set if the scan is a point: somebody measured its distance. */
  distanceM?: number;
}

/** One tag in one place, as the antennas heard it. */
export interface Stay {
  epc: string;
  /** The tag's kind, or else its EPC. */
  kind: string;
  timeMs: number;
  /** Set if the stay is a spot. */
  placeM?: Place;
  links: StayLink[];
}

export interface Survey {
  antennas: readonly PlacedAntenna[];
  /** Needed for stays that are not spots. */
  boundsM?: Bounds;
  stays: readonly Stay[];
}

export function isMeasured({ placeM, links }: Stay): boolean {
  return placeM !== undefined || links.some(({ distanceM }) => distanceM !== undefined);
}
