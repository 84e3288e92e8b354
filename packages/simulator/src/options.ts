import type { Place } from '@tagrange/contract';

function channels(firstMhz: number, stepMhz: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => Number((firstMhz + i * stepMhz).toFixed(3)));
}

export const CHANNEL_PLANS_MHZ = {
  fcc: channels(902.75, 0.5, 50),
  /** 5.5 MHz wide. */
  narrow: channels(921.75, 0.5, 12),
  etsi: channels(865.7, 0.6, 4),
};

/** At `lab`, phase ripples by about 0.4 rad and RSSI by 3.5 dB across the band, as in the paper's laboratory. */
export const CLUTTER = { none: 0, mild: 0.3, office: 0.6, lab: 1 };

export interface AntennaOptions {
  port: number;
  /** x, y and, if not level with the tags, the height above them. The antenna faces the middle of the room. */
  positionM: readonly number[];
}

export interface SiteOptions {
  seed: number;
  reader: string;
  antennas: readonly AntennaOptions[];
  /** The walls: the lowest corner, then the highest. */
  boundsM: readonly [Place, Place];
  /** The strength of the echoes: see `CLUTTER`. */
  clutter: number;
  /** Whether the reported phase rises or falls with frequency. */
  slopeSign: 1 | -1;
  /** How far away a tag at the antenna seems. Each port differs from this by up to a metre. */
  cableM: number;
  channelsMhz: readonly number[];
  dwellS: number;
  /** For each tag and antenna, before dropouts. */
  readsPerS: number;
  /** On the antenna's axis, without echoes. */
  rssiAt1mDbm: number;
  rssiStepDb: number;
  /** From read to read, at −60 dBm. Weaker reads are noisier. */
  phaseNoiseRad: number;
  /** Shared by the reads of one dwell on a channel. */
  dwellNoiseRad: number;
  /** The share of reads whose phase is random. */
  outlierRate: number;
  /** The share of reads that are off by π. */
  flipRate: number;
  moduloPi: boolean;
  /**
   * How much tags differ in delay and gain: 0 for identical tags, 1 as real ones do. EPCs that differ only in their
   * last byte, or after their 14th digit, are of one kind, and differ far less.
   */
  tagSpread: number;
}

export const DEFAULTS: Omit<SiteOptions, 'seed'> = {
  reader: 'sim',
  antennas: [{ port: 1, positionM: [0, 0] }],
  boundsM: [
    [-1, -3],
    [11, 4],
  ],
  clutter: CLUTTER.mild,
  slopeSign: 1,
  cableM: 8,
  channelsMhz: CHANNEL_PLANS_MHZ.fcc,
  dwellS: 0.2,
  readsPerS: 30,
  rssiAt1mDbm: -35,
  rssiStepDb: 0.5,
  phaseNoiseRad: 0.05,
  dwellNoiseRad: 0.03,
  outlierRate: 0.01,
  flipRate: 0,
  moduloPi: false,
  tagSpread: 1,
};
