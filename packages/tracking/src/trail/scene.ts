import type { Floor, PlacedAntenna } from './antenna';
import { type HeardAt, type Moment, momentsOf } from './moments';

/** Some seconds of one tag, as the antennas that have a position heard it. */
export interface Scene {
  antennas: readonly PlacedAntenna[];
  floor: Floor;
  moments: readonly Moment[];
}

/** Null unless two antennas heard the tag, since one gives only a ring. */
export function sceneOf(heard: readonly HeardAt[], floor: Floor): Scene | null {
  const hearing = heard.filter(({ fixes }) =>
    fixes.some(({ read, slopeM }) => read.rssiDbm !== null || slopeM !== null),
  );
  return hearing.length < 2
    ? null
    : { antennas: hearing.map(({ antenna }) => antenna), floor, moments: momentsOf(hearing) };
}
