/** Finds an RSSI that cannot be taken at its word, mends it or sets it aside, and says so. */
import type { ScanRead } from '../scan';
import type { Mixture } from '../signal';
import { areMerged } from './merged';
import { levelStepDb, POWER_GAIN, usualPowerDbm } from './power';
import { isStuck } from './stuck';

export interface Vetted {
  reads: readonly ScanRead[];
  /** What to add to the level's standard deviation. */
  levelDoubtDb: number;
  /** And to the slope's. */
  slopeDoubtM?: number;
  warnings: string[];
}

const STUCK =
  'The RSSI is stuck at one value, so it is ignored and the interval is wider. Turn on RSSI reporting in the reader.';
const MERGED =
  'Each report seems to merge several reads from different channels, so its RSSI is ignored and the interval is wider. ' +
  'Have the reader report every read: turn off its read filter (enableReadFilter, ThingMagic), ' +
  'set reportFilter.duration to 0 (Zebra), or report after every tag (N = 1, LLRP).';
/** A merged report's phase need not belong to its channel either, and weak channels go missing. */
const MERGED_DOUBT_M = 2;
/** A smaller change of power is not worth a warning. */
const NOTABLE_DB = 1;

function shifted(reads: readonly ScanRead[], byDb: (read: ScanRead) => number): ScanRead[] {
  return reads.map((read) => (read.rssiDbm === null ? read : { ...read, rssiDbm: read.rssiDbm + byDb(read) }));
}

function withoutRssi(reads: readonly ScanRead[], warning: string): Vetted {
  return { reads: reads.map((read) => ({ ...read, rssiDbm: null })), levelDoubtDb: 0, warnings: [warning] };
}

/** `calibratedDbm` is the transmit power that the calibration's levels belong to. */
export function vet(reads: readonly ScanRead[], calibratedDbm?: number): Vetted {
  if (isStuck(reads)) return withoutRssi(reads, STUCK);
  if (areMerged(reads)) return { ...withoutRssi(reads, MERGED), slopeDoubtM: MERGED_DOUBT_M };
  const usualDbm = usualPowerDbm(reads);
  if (calibratedDbm === undefined || usualDbm === undefined) return { reads, levelDoubtDb: 0, warnings: [] };
  const changeDb = Math.abs(usualDbm - calibratedDbm);
  const warning =
    `The transmit power is ${usualDbm} dBm, and the calibration's is ${calibratedDbm} dBm. The RSSI is corrected for ` +
    'that, and the interval is wider. Put the power back, or calibrate again.';
  return {
    reads: shifted(reads, ({ powerDbm = usualDbm }) => POWER_GAIN.mean * (calibratedDbm - powerDbm)),
    levelDoubtDb: POWER_GAIN.sd * changeDb,
    warnings: changeDb >= NOTABLE_DB ? [warning] : [],
  };
}

/**
 * The later reads, vetted, if the tag stayed put while its level stepped; otherwise null. Either level may be the
 * calibration's, so the one between them is used, with a doubt that takes in both.
 */
export function afterPowerStep(
  earlier: readonly ScanRead[],
  later: readonly ScanRead[],
  calibratedDbm?: number,
): Vetted | null {
  const stepDb = levelStepDb(earlier, later);
  if (stepDb === null || (calibratedDbm !== undefined && usualPowerDbm(later) !== undefined)) return null;
  const vetted = vet(later);
  if (vetted.warnings.length > 0) return null;
  const warning =
    `The tag has not moved, but its RSSI ${stepDb > 0 ? 'rose' : 'fell'} by ${Math.abs(stepDb).toFixed(0)} dB on every ` +
    'channel. If the transmit power was changed, put it back, or calibrate again.';
  return { reads: shifted(later, () => -stepDb / 2), levelDoubtDb: Math.abs(stepDb) / 2, warnings: [warning] };
}

export function doubted(mixture: Mixture, { levelDoubtDb, slopeDoubtM = 0 }: Vetted): Mixture {
  if (levelDoubtDb === 0 && slopeDoubtM === 0) return mixture;
  return mixture.map((part) => ({
    ...part,
    slopeVariance: part.slopeVariance + slopeDoubtM ** 2,
    levelVariance: part.levelVariance + levelDoubtDb ** 2,
  }));
}
