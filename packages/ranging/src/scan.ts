import type { Read } from '@tagrange/contract';

export type ScanRead = Pick<Read, 'timeUs' | 'frequencyMhz' | 'phaseRad' | 'rssiDbm'>;

/** One tag's run of reads at one antenna, in time order. */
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
}
