import { UsageError } from '@tagrange/contract';
import { isEncoding, isTimezone, MAX_NAME_LENGTH, parseTimeUs, type RecordingOptions } from '@tagrange/readers';
import { resolveTag, type Settings } from '@tagrange/settings';
import type { RecordingFlags } from './flags';

function refuse(flag: string, text: string, expected: string): never {
  throw new UsageError(`${flag} takes ${expected}, not ${JSON.stringify(text.slice(0, 80))}.`);
}

function parseHopTableMhz(text: string): number[] {
  const channels = text
    .split(/[\s,[\]]+/)
    .filter(Boolean)
    .map(Number);
  const valid = channels.length > 0 && channels.every((frequencyMhz) => frequencyMhz >= 400 && frequencyMhz <= 3000);
  return valid ? channels : refuse('--hop-table', text, 'frequencies in MHz, like 915.25,903.75');
}

function parseStartUs(text: string, timezone: string | undefined): number {
  return parseTimeUs(text, timezone) ?? refuse('--start', text, 'a time like 2026-03-01T08:00:00Z');
}

/** Checks the flags, and joins them with what the config says of each reader. */
export function recordingOptions(flags: RecordingFlags, settings: Settings): RecordingOptions {
  const { epc, reader, antenna, timezone, encoding, dateOrder, timeUnit, phaseUnit, start, hopTable } = flags;
  if (timezone !== undefined && !isTimezone(timezone)) {
    refuse('--timezone', timezone, 'a zone like Europe/Berlin or an offset like +02:00');
  }
  if (encoding !== undefined && !isEncoding(encoding))
    refuse('--encoding', encoding, 'a name like windows-1252 or gbk');
  if (reader !== undefined && (reader === '' || reader.length > MAX_NAME_LENGTH || /\p{Cc}/u.test(reader))) {
    refuse('--reader', reader, `a name of 1 to ${MAX_NAME_LENGTH} printable characters`);
  }
  const readers = new Map(settings.readers.map((entry) => [entry.name, entry]));
  return {
    epc: epc === undefined ? undefined : resolveTag(settings, epc),
    ...{ reader, antenna, timezone, encoding, dateOrder, timeUnit, phaseUnit },
    startUs: start === undefined ? undefined : parseStartUs(start, timezone),
    hopTableMhz: hopTable === undefined ? undefined : parseHopTableMhz(hopTable),
    settingsOf: (name) => readers.get(name),
  };
}
