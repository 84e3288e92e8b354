/** A change of transmit power moves every level, as a change of distance would, and leaves the phase alone. */
import { visitsOf } from '../cutting/visits';
import { foldHalfTurn } from '../half-turns';
import { channelKey, type ScanRead } from '../scan';
import { median, robustSd } from '../statistics';

/** Decibels of RSSI for each decibel of transmit power. A chip reflects less of a strong signal, by how much varies. */
export const POWER_GAIN = { mean: 0.7, sd: 0.3 };

const MIN_CHANNELS = 8;
const MIN_STEP_DB = 2;
/** A tag that moved changes its phases, and changes its RSSI differently on each channel. */
const UNCHANGED = { phaseRad: 0.4, rippleDb: 1 };
/** A sweep or two on each side of the step. */
const COMPARED_READS = 1000;

/** The median of the powers that the reads state. */
export function usualPowerDbm(reads: readonly ScanRead[]): number | undefined {
  const powers = reads.flatMap(({ powerDbm }) => powerDbm ?? []).sort((a, b) => a - b);
  return powers[powers.length >> 1];
}

/** How much stronger the later reads are, if nothing else about them has changed; otherwise null. */
export function levelStepDb(earlier: readonly ScanRead[], later: readonly ScanRead[]): number | null {
  const before = new Map(
    visitsOf(earlier.slice(-COMPARED_READS))
      .reverse()
      .map((visit) => [channelKey(visit.frequencyMhz), visit]),
  );
  const changes = visitsOf(later.slice(-COMPARED_READS)).flatMap(({ frequencyMhz, phaseRad, rssiDbm }) => {
    const old = before.get(channelKey(frequencyMhz));
    if (!old || old.rssiDbm === null || rssiDbm === null) return [];
    return { db: rssiDbm - old.rssiDbm, rad: Math.abs(foldHalfTurn(phaseRad - old.phaseRad)) };
  });
  if (changes.length < MIN_CHANNELS) return null;
  const stepDb = median(changes.map(({ db }) => db));
  const isStill =
    median(changes.map(({ rad }) => rad)) < UNCHANGED.phaseRad &&
    robustSd(changes.map(({ db }) => db - stepDb)) < UNCHANGED.rippleDb;
  return isStill && Math.abs(stepDb) >= MIN_STEP_DB ? stepDb : null;
}
