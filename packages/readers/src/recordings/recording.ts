import type { Progress } from '@tagrange/contract';
import type { Decoded } from '../collector';
import type { Origin, ReaderSettings, Units } from '../raw-read';
import type { DateOrder } from '../values/date';
import type { PhaseUnit } from '../values/phase';
import type { TimeUnit } from '../values/time';

export interface RecordingOptions {
  /** These three fill in what the file lacks. */
  epc?: string;
  reader?: string;
  antenna?: number;
  /** When a file without dates began. */
  startUs?: number;
  encoding?: string;
  timezone?: string;
  hopTableMhz?: readonly number[];
  dateOrder?: DateOrder;
  timeUnit?: TimeUnit;
  phaseUnit?: PhaseUnit;
  settingsOf?: (reader: string) => ReaderSettings | undefined;
}

/** A file of reads. For JSON, the descriptions are complete only once it has been read through. */
export interface Recording {
  formats: Set<string>;
  /** For each part of a read, where it comes from. Empty for JSON. */
  columns: Record<string, string>;
  /** What was assumed, or looks wrong. */
  notes: Set<string>;
  /** Streams the file, from the start at each call. */
  batches(onProgress?: Progress): AsyncGenerator<Decoded>;
}

/** The units that the options set, or undefined if they set none. */
function unitsGiven({ phaseUnit, timeUnit, dateOrder }: RecordingOptions): Units | undefined {
  const given = Object.entries({ phase: phaseUnit, time: timeUnit, dateOrder }).filter(([, unit]) => unit);
  return given.length > 0 ? Object.fromEntries(given) : undefined;
}

/** An option beats the config. */
export function originOf(options: RecordingOptions, nextTimeUs: () => number): Origin {
  const { reader, antenna, timezone, hopTableMhz } = options;
  function settingsOf(name: string): ReaderSettings {
    const configured = options.settingsOf?.(name);
    return {
      mapping: configured?.mapping,
      timezone: timezone ?? configured?.timezone,
      hopTableMhz: hopTableMhz ?? configured?.hopTableMhz,
    };
  }
  return { kind: 'file', reader, antenna, units: unitsGiven(options), settingsOf, nextTimeUs };
}
