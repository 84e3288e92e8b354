import type { Read } from '@tagrange/contract';

/** A reader to connect to, and how to set it. */
export interface Target {
  /** Its reads are stored under this. */
  name: string;
  host: string;
  port: number;
  /** The antenna ports to use. All by default. */
  ports?: number[];
  powerDbm?: number;
  /** The ports that have a power of their own. */
  antennas?: { port: number; powerDbm: number }[];
}

export const NOTICE_KINDS = [
  'no-phase',
  'no-channels',
  'one-channel',
  'merged-reads',
  'reader-fault',
  'reader-overflow',
] as const;

/** Something wrong that does not stop the reading. */
export interface Notice {
  kind: (typeof NOTICE_KINDS)[number];
  /** The cause and the cure. */
  message: string;
}

/** What a connection tells its owner. */
export interface Listener {
  /** The reader is set up. `summary` says what it is, and `unplugged` which ports have no antenna. */
  onReading(summary: string, unplugged: number[]): void;
  /** The values are as the reader gave them, and may be out of range. */
  onReads(reads: Read[]): void;
  /** The reader is still reading, whether or not it hears a tag. */
  onKeepalive(): void;
  /** A report could not be understood. */
  onLoss(): void;
  onAntenna(port: number, isPlugged: boolean): void;
  /** Called again for as long as the cause lasts, perhaps at every read. */
  onNotice(notice: Notice): void;
  /** The connection failed or ended, and will be tried again. The sentence gives the cause and the cure. */
  onFault(fault: string): void;
}

/** Ends a connection. Its message is a whole sentence for the user. */
export class Fault extends Error {}
