import type { Read } from '@tagrange/contract';
import { MAX_KEPT_TEXT_LENGTH } from './limits';
import { type Origin, type RawRead, toRead, type Units } from './raw-read';
import { BadValue, isAbsent } from './values/bad-value';

export interface Rejected {
  reason: string;
  /** What was sent, cut to a few thousand characters, and safe to store as text. */
  text: string;
  /** Where it starts in its file. */
  line?: number;
}

export interface Decoded {
  reads: Read[];
  rejected: Rejected[];
  /** How many reads the reader says that it had to drop. */
  lostReads: number;
  /** What to say, if a reader that could name the antenna does not. */
  noAntenna?: string;
}

/** PostgreSQL refuses NUL in text, and a cut may split a surrogate pair. */
function storable(text: string): string {
  // The copy lets go of the whole message, which a slice would keep in memory.
  return Buffer.from(text.slice(0, MAX_KEPT_TEXT_LENGTH).replaceAll('\0', '\uFFFD')).toString();
}

/** Gathers what the formats find, so that one bad read rejects only itself. */
export class Collector {
  /** The line being decoded, in a file. */
  line: number | undefined;
  /** Rejects beyond `maxRejects`, which are only counted. */
  unlisted = 0;
  /** Reads whose antenna neither they nor the user named. */
  withoutAntenna = 0;
  private decoded: Decoded = { reads: [], rejected: [], lostReads: 0 };

  constructor(
    readonly origin: Origin,
    private readonly maxRejects: number = Number.POSITIVE_INFINITY,
  ) {}

  /** `source` is the text or JSON value to keep if the read is bad. */
  add(raw: RawRead, units: Units, source: unknown): void {
    try {
      this.decoded.reads.push(toRead(raw, units, this.origin));
      if (isAbsent(raw.antenna) && this.origin.antenna === undefined) this.withoutAntenna += 1;
    } catch (error) {
      if (!(error instanceof BadValue)) throw error;
      this.reject(error.reason, source);
    }
  }

  reject(reason: string, source: unknown): void {
    if (this.decoded.rejected.length >= this.maxRejects) this.unlisted += 1;
    else this.decoded.rejected.push(rejectedOf(reason, source, this.line));
  }

  warnOfAntenna(warning: string): void {
    this.decoded.noAntenna = warning;
  }

  lose(reads: number): void {
    this.decoded.lostReads += reads;
  }

  /** Hands over what was gathered, and starts afresh. */
  take(): Decoded {
    const { decoded } = this;
    this.decoded = { reads: [], rejected: [], lostReads: 0 };
    return decoded;
  }
}

export function rejectedOf(reason: string, source: unknown, line?: number): Rejected {
  const text = storable(typeof source === 'string' ? source : JSON.stringify(source));
  return line === undefined ? { reason: storable(reason), text } : { reason: storable(reason), text, line };
}
