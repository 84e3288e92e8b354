import { MAX_COORDINATE_M, MAX_DISTANCE_M } from '@tagrange/contract';
import { MAX_ANTENNA, MAX_CHANNEL_INDEX } from '../limits';
import { BadValue } from './bad-value';

export const FREQUENCY_UNITS = ['mhz', 'khz', 'hz', 'index'] as const;
export type FrequencyUnit = (typeof FREQUENCY_UNITS)[number];
const UNITS_PER_MHZ = { mhz: 1, khz: 1e3, hz: 1e6 };
const BAND_MHZ = [400, 3000];

export const RSSI_UNITS = ['dbm', 'cdbm'] as const;
export type RssiUnit = (typeof RSSI_UNITS)[number];
const RSSI_RANGE_DBM = [-150, 30];

const METRES_PER_UNIT = { m: 1, cm: 0.01, mm: 0.001, ft: 0.3048, in: 0.0254 };
export type DistanceUnit = keyof typeof METRES_PER_UNIT;
export const DISTANCE_UNITS = Object.keys(METRES_PER_UNIT) as DistanceUnit[];

/** The units' ranges do not overlap, so a frequency shows its own. */
export function frequencyUnitShownBy(frequency: number): FrequencyUnit {
  if (Number.isInteger(frequency) && frequency >= 0 && frequency < BAND_MHZ[0]) return 'index';
  if (frequency > 1e8) return 'hz';
  return frequency > 1e5 ? 'khz' : 'mhz';
}

export function toFrequencyMhz(frequency: number, unit: Exclude<FrequencyUnit, 'index'>): number {
  const frequencyMhz = frequency / UNITS_PER_MHZ[unit];
  if (frequencyMhz >= BAND_MHZ[0] && frequencyMhz <= BAND_MHZ[1]) return frequencyMhz;
  throw new BadValue(`The frequency ${frequencyMhz} MHz is outside ${BAND_MHZ.join(' to ')} MHz. Check its unit.`);
}

export function isChannelIndex(index: number): boolean {
  return Number.isInteger(index) && index >= 1 && index <= MAX_CHANNEL_INDEX;
}

export function toChannelIndex(index: number): number {
  if (isChannelIndex(index)) return index;
  throw new BadValue(`The channel index ${index} is not a whole number from 1 to ${MAX_CHANNEL_INDEX}.`);
}

/** LLRP counts a hop table's channels from 1. */
export function lookUpChannelMhz(index: number, hopTableMhz: readonly number[]): number {
  const frequencyMhz = hopTableMhz[index - 1];
  if (frequencyMhz !== undefined) return frequencyMhz;
  throw new BadValue(`The channel index ${index} is not in the hop table, which runs from 1 to ${hopTableMhz.length}.`);
}

export function toRssiDbm(rssi: number, unit: RssiUnit | undefined): number {
  const rssiDbm = unit === 'cdbm' || (unit === undefined && rssi <= -1000) ? rssi / 100 : rssi;
  if (rssiDbm >= RSSI_RANGE_DBM[0] && rssiDbm <= RSSI_RANGE_DBM[1]) return rssiDbm;
  throw new BadValue(`The RSSI ${rssiDbm} is outside ${RSSI_RANGE_DBM.join(' to ')} dBm.`);
}

function inMetres(length: number, unit: DistanceUnit = 'm'): number {
  return unit === 'm' ? length : Number((length * METRES_PER_UNIT[unit]).toPrecision(12));
}

export function toCoordinateM(coordinate: number, unit: DistanceUnit | undefined): number {
  const coordinateM = inMetres(coordinate, unit);
  if (Math.abs(coordinateM) <= MAX_COORDINATE_M) return coordinateM;
  throw new BadValue(`The place's ${coordinateM} m is more than ${MAX_COORDINATE_M} m from the origin.`);
}

export function toDistanceM(distance: number, unit: DistanceUnit | undefined): number {
  const distanceM = inMetres(distance, unit);
  if (distanceM >= 0 && distanceM <= MAX_DISTANCE_M) return distanceM;
  throw new BadValue(`The distance ${distanceM} m is outside 0 to ${MAX_DISTANCE_M} m.`);
}

export function toAntenna(port: number): number {
  if (Number.isInteger(port) && port >= 0 && port <= MAX_ANTENNA) return port;
  throw new BadValue(`The antenna ${port} is not a whole number from 0 to ${MAX_ANTENNA}.`);
}
