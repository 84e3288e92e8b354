import type { Place } from './position';

/** One tag as one antenna hears it. */
export interface Link {
  /** Upper-case hexadecimal. */
  epc: string;
  reader: string;
  antenna: number;
}

/** One reply from a tag. Every reader format decodes to this. */
export interface Read extends Link {
  /** Whole microseconds since 1970, by the reader's clock. */
  timeUs: number;
  frequencyMhz: number | null;
  /** From 0 to 2π. */
  phaseRad: number | null;
  rssiDbm: number | null;
  /** The measured distance, on a calibration read. */
  distanceM: number | null;
  /** The measured place, on a read of a spot. */
  placeM?: Place;
  /** Where the channel is in the reader's hop table, from 1. With it, `frequencyMhz` can be filled in or mended later. */
  channelIndex?: number;
  /** How many replies the reader merged into this one, where it said so and there were several. */
  readCount?: number;
  /** The power that the reader sent with, where it said so. */
  powerDbm?: number;
}

/** What people measured of a read or a scan. It can have a distance, a place, both or neither. */
export type Measurement = Pick<Read, 'distanceM' | 'placeM'>;

export function isMeasured({ distanceM, placeM }: Measurement): boolean {
  return distanceM !== null || placeM !== undefined;
}

export function sameMeasurement(a: Measurement, b: Measurement): boolean {
  return a.distanceM === b.distanceM && a.placeM?.[0] === b.placeM?.[0] && a.placeM?.[1] === b.placeM?.[1];
}

/** ISO 8601 in UTC, with microsecond digits only where they are not zero. */
export function formatTime(timeUs: number): string {
  const timeMs = Math.floor(timeUs / 1000);
  const iso = new Date(timeMs).toISOString();
  const micros = timeUs - timeMs * 1000;
  return micros === 0 ? iso : `${iso.slice(0, -1)}${String(micros).padStart(3, '0')}Z`;
}

/** One port of one reader. */
export type Antenna = Omit<Link, 'epc'>;
