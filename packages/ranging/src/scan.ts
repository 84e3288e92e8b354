import type { Read } from '@tagrange/contract';
import type { Kind } from './kinds/kind-of';

export type ScanRead = Pick<
  Read,
  'timeUs' | 'frequencyMhz' | 'phaseRad' | 'rssiDbm' | 'channelIndex' | 'readCount' | 'powerDbm'
>;

/** What an antenna heard from a tag during one stay, in time order. */
export interface Scan {
  epc: string;
  reads: readonly ScanRead[];
}

export interface MeasuredScan extends Scan {
  distanceM: number;
  /** From a tag that is left at a known distance, and not from a calibration walk. */
  reference?: boolean;
}

export interface AntennaSettings {
  /** Tags travel the line that was calibrated. */
  fixedPath?: boolean;
  /** Whether this reader's phase rises (1) or falls (−1) with frequency. Learned if absent. */
  slopeSign?: 1 | -1;
  /** The kinds that the config lists. */
  kinds?: readonly Kind[];
}

/** A read that can be ranged. */
export type PhaseRead = ScanRead & { frequencyMhz: number; phaseRad: number };

export function hasPhase(read: ScanRead): read is PhaseRead {
  return read.frequencyMhz !== null && read.phaseRad !== null;
}

/** Frequencies that agree to the kilohertz are one channel. */
export function channelKey(frequencyMhz: number): number {
  return Math.round(frequencyMhz * 1000);
}

const TIE_BREAKERS = ['frequencyMhz', 'phaseRad', 'rssiDbm'] as const;

/** A total order, so that the order of arrival leaves no trace in a scan. */
export function compareReads(a: ScanRead, b: ScanRead): number {
  if (a.timeUs !== b.timeUs) return a.timeUs - b.timeUs;
  for (const field of TIE_BREAKERS) {
    if (a[field] !== b[field]) return (a[field] ?? Number.NEGATIVE_INFINITY) - (b[field] ?? Number.NEGATIVE_INFINITY);
  }
  return 0;
}
