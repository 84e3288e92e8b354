import type { Antenna, Place } from '@tagrange/contract';
import { changeLayout, isInConfig } from './layout';

export function changeAntenna({ reader, antenna }: Antenna, keys: object): Promise<void> {
  return changeLayout({ readers: [{ name: reader, antennas: [{ port: antenna, ...keys }] }] });
}

export function isFixed({ reader, antenna }: Antenna, key: string): boolean {
  return isInConfig('readers', reader, 'antennas', antenna, key);
}

/** The config's `positionM`. */
export function positionOf(placeM: Place, heightM: number | undefined): number[] {
  return heightM === undefined ? placeM : [...placeM, heightM];
}
