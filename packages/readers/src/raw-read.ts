import type { Read } from '@tagrange/contract';
import { MAX_POWER_DBM, MAX_READ_COUNT } from './limits';
import type { Mapping } from './mapping';
import { BadValue, isAbsent } from './values/bad-value';
import { type EpcEncoding, toEpc, toReaderName } from './values/names';
import { parseNumber, toNumber } from './values/number';
import { type PhaseUnit, toPhaseRad } from './values/phase';
import {
  type DistanceUnit,
  type FrequencyUnit,
  frequencyUnitShownBy,
  isChannelIndex,
  lookUpChannelMhz,
  type RssiUnit,
  toAntenna,
  toChannelIndex,
  toCoordinateM,
  toDistanceM,
  toFrequencyMhz,
  toRssiDbm,
} from './values/quantities';
import { type TimeSpelling, toTimeUs } from './values/time';
import { FREQUENCY, PHASE, RSSI, toQuantity, writtenLength } from './values/written-unit';

export const PARTS = [
  'epc',
  'reader',
  'antenna',
  'time',
  'frequency',
  'channelIndex',
  'phase',
  'rssi',
  'readCount',
  'power',
  'distance',
  'x',
  'y',
] as const;
export type Part = (typeof PARTS)[number];

/** A read's parts as a format found them, unchecked. */
export type RawRead = Partial<Record<Part, unknown>>;

/** Where a unit is left out, the value has to show it. */
export interface Units extends TimeSpelling {
  epc?: EpcEncoding;
  frequency?: FrequencyUnit;
  phase?: PhaseUnit;
  rssi?: RssiUnit;
  power?: RssiUnit;
  distance?: DistanceUnit;
  x?: DistanceUnit;
  y?: DistanceUnit;
  /** A length whose column names no unit must name its own. */
  lengthsAreWritten?: boolean;
}

/** What the config says of one reader. */
export interface ReaderSettings {
  hopTableMhz?: readonly number[];
  timezone?: string;
  mapping?: Mapping;
}

/** What a read does not say of itself. */
export interface Origin {
  /** Only a file may hold measured distances and places. */
  kind: 'file' | 'message';
  reader?: string;
  antenna?: number;
  /** What the user said, which overrules the format. */
  units?: Units;
  settingsOf?: (reader: string) => ReaderSettings | undefined;
  /** The time to give the next read that has none. */
  nextTimeUs: () => number;
}

export const DEFAULT_READER = 'default';

export function unitsOf(mapping: Mapping): Units {
  const { epc, time, frequency, phase, rssi, power, distance, x, y } = mapping;
  return {
    epc: epc.unit,
    time: time?.unit,
    dateOrder: time?.dateOrder,
    frequency: frequency?.unit,
    phase: phase?.unit,
    rssi: rssi?.unit,
    power: power?.unit,
    distance: distance?.unit,
    x: x?.unit,
    y: y?.unit,
  };
}

/** A value that only adds to a read, and so is not worth rejecting it for. NaN if it is no number. */
function leniently(value: unknown): number {
  if (typeof value === 'number') return value;
  return typeof value === 'string' ? parseNumber(value.replace(/dbm$/i, '')) : Number.NaN;
}

/** An index is kept with or without a hop table, so that a missing or wrong table can be mended later. */
function setIndexedChannel(read: Read, index: number, origin: Origin): void {
  const hopTableMhz = origin.settingsOf?.(read.reader)?.hopTableMhz;
  if (hopTableMhz?.length) read.frequencyMhz = lookUpChannelMhz(index, hopTableMhz);
  // LLRP counts from 1, and bridges write 0 where the channel was not asked for.
  if (index !== 0) read.channelIndex = toChannelIndex(index);
}

function setChannel(read: Read, raw: RawRead, units: Units, origin: Origin): void {
  const [frequency, stated] = isAbsent(raw.frequency)
    ? []
    : toQuantity(raw.frequency, FREQUENCY, units.frequency, units.decimalMark);
  // The Octane SDK gives 0 where the channel was not asked for.
  if (frequency === undefined || (frequency === 0 && stated === undefined)) {
    if (!isAbsent(raw.channelIndex)) setIndexedChannel(read, toNumber(raw.channelIndex, 'channel index'), origin);
    return;
  }
  const unit = stated ?? frequencyUnitShownBy(frequency);
  if (unit === 'index') setIndexedChannel(read, frequency, origin);
  else {
    read.frequencyMhz = toFrequencyMhz(frequency, unit);
    const index = leniently(raw.channelIndex);
    if (isChannelIndex(index)) read.channelIndex = index;
  }
}

function phaseRadOf(value: unknown, units: Units): number {
  const [phase, unit] = toQuantity(value, PHASE, undefined, units.decimalMark);
  if (unit === undefined) return toPhaseRad(phase, units.phase);
  return toPhaseRad(phase, phase < 0 ? (`signed-${unit}` as PhaseUnit) : unit);
}

function lengthOf(raw: RawRead, part: 'distance' | 'x' | 'y', units: Units): [number, DistanceUnit | undefined] {
  const written = writtenLength(raw[part], units.decimalMark);
  if (written) return written;
  const length = toNumber(raw[part], part, units.decimalMark);
  if (units[part] === undefined && units.lengthsAreWritten)
    throw new BadValue(`The ${part} ${length} names no unit, and nor does its column.`);
  return [length, units[part]];
}

function setMeasurement(read: Read, raw: RawRead, units: Units): void {
  const { distance, x, y } = raw;
  if (!isAbsent(distance)) read.distanceM = toDistanceM(...lengthOf(raw, 'distance', units));
  if (isAbsent(x) && isAbsent(y)) return;
  if (isAbsent(x) || isAbsent(y)) throw new BadValue('A place needs both an x and a y, and this has only one.');
  read.placeM = [toCoordinateM(...lengthOf(raw, 'x', units)), toCoordinateM(...lengthOf(raw, 'y', units))];
}

/** Checks every part and converts its unit. Throws BadValue. */
export function toRead(raw: RawRead, formatUnits: Units, origin: Origin): Read {
  const units = origin.units ? { ...formatUnits, ...origin.units } : formatUnits;
  const mark = units.decimalMark;
  const epc = toEpc(raw.epc, units.epc);
  const reader = toReaderName(isAbsent(raw.reader) ? (origin.reader ?? DEFAULT_READER) : raw.reader);
  const read: Read = {
    epc,
    reader,
    antenna: isAbsent(raw.antenna) ? (origin.antenna ?? 1) : toAntenna(toNumber(raw.antenna, 'antenna', mark)),
    timeUs: isAbsent(raw.time) ? origin.nextTimeUs() : toTimeUs(raw.time, units, origin.settingsOf?.(reader)?.timezone),
    frequencyMhz: null,
    phaseRad: isAbsent(raw.phase) ? null : phaseRadOf(raw.phase, units),
    rssiDbm: isAbsent(raw.rssi) ? null : toRssiDbm(...toQuantity(raw.rssi, RSSI, units.rssi, mark)),
    distanceM: null,
  };
  setChannel(read, raw, units, origin);
  const readCount = leniently(raw.readCount);
  if (Number.isInteger(readCount) && readCount > 1) read.readCount = Math.min(readCount, MAX_READ_COUNT);
  const powerDbm = leniently(raw.power) / (units.power === 'cdbm' ? 100 : 1) + 0;
  if (Math.abs(powerDbm) <= MAX_POWER_DBM) read.powerDbm = powerDbm;
  if (origin.kind === 'file') setMeasurement(read, raw, units);
  return read;
}
