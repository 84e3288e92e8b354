import type { Read } from '@tagrange/contract';
import type { Mapping } from './mapping';
import { BadValue, isAbsent, shown } from './values/bad-value';
import { type EpcEncoding, toEpc, toReaderName } from './values/names';
import { toNumber } from './values/number';
import {
  type DistanceUnit,
  type FrequencyUnit,
  frequencyUnitShownBy,
  lookUpChannelMhz,
  type PhaseUnit,
  type RssiUnit,
  toAntenna,
  toDistanceM,
  toFrequencyMhz,
  toPhaseRad,
  toRssiDbm,
} from './values/quantities';
import { type TimeSpelling, toTimeUs } from './values/time';

export const PARTS = ['epc', 'reader', 'antenna', 'time', 'frequency', 'phase', 'rssi', 'distance'] as const;
export type Part = (typeof PARTS)[number];

/** A read's parts as a format found them, unchecked. */
export type RawRead = Partial<Record<Part, unknown>>;

/** Where a unit is left out, the value has to show it. */
export interface Units extends TimeSpelling {
  epc?: EpcEncoding;
  frequency?: FrequencyUnit;
  phase?: PhaseUnit;
  rssi?: RssiUnit;
  distance?: DistanceUnit;
}

/** What the config says of one reader. */
export interface ReaderSettings {
  hopTableMhz?: readonly number[];
  timezone?: string;
  mapping?: Mapping;
}

/** What a read does not say of itself. */
export interface Origin {
  /** A file may hold measured distances, and can be imported again once a missing hop table is set. */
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
  const { epc, time, frequency, phase, rssi, distance } = mapping;
  return {
    epc: epc.unit,
    time: time?.unit,
    dateOrder: time?.dateOrder,
    frequency: frequency?.unit,
    phase: phase?.unit,
    rssi: rssi?.unit,
    distance: distance?.unit,
  };
}

function frequencyMhzOf(raw: RawRead, units: Units, reader: string, origin: Origin): number | null {
  if (isAbsent(raw.frequency)) return null;
  const frequency = toNumber(raw.frequency, 'frequency', units.decimalMark);
  // The Octane SDK gives 0 where the channel was not asked for.
  if (frequency === 0 && units.frequency === undefined) return null;
  const unit = units.frequency ?? frequencyUnitShownBy(frequency);
  if (unit !== 'index') return toFrequencyMhz(frequency, unit);
  const hopTableMhz = origin.settingsOf?.(reader)?.hopTableMhz;
  if (hopTableMhz?.length) return lookUpChannelMhz(frequency, hopTableMhz);
  if (origin.kind === 'message') return null;
  throw new BadValue(
    `A channel index needs the hop table of reader ${shown(reader)}. Set its hopTableMhz in the config, or --hop-table.`,
  );
}

/** Checks every part and converts its unit. Throws BadValue. */
export function toRead(raw: RawRead, formatUnits: Units, origin: Origin): Read {
  const units = origin.units ? { ...formatUnits, ...origin.units } : formatUnits;
  const mark = units.decimalMark;
  const epc = toEpc(raw.epc, units.epc);
  const reader = toReaderName(isAbsent(raw.reader) ? (origin.reader ?? DEFAULT_READER) : raw.reader);
  const measured = origin.kind === 'file' && !isAbsent(raw.distance);
  return {
    epc,
    reader,
    antenna: isAbsent(raw.antenna) ? (origin.antenna ?? 1) : toAntenna(toNumber(raw.antenna, 'antenna', mark)),
    timeUs: isAbsent(raw.time) ? origin.nextTimeUs() : toTimeUs(raw.time, units, origin.settingsOf?.(reader)?.timezone),
    frequencyMhz: frequencyMhzOf(raw, units, reader, origin),
    phaseRad: isAbsent(raw.phase) ? null : toPhaseRad(toNumber(raw.phase, 'phase', mark), units.phase),
    rssiDbm: isAbsent(raw.rssi) ? null : toRssiDbm(toNumber(raw.rssi, 'RSSI', mark), units.rssi),
    distanceM: measured ? toDistanceM(toNumber(raw.distance, 'distance', mark), units.distance) : null,
  };
}
