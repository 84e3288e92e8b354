import type { Calibration } from '../calibration/model';
import { voteOn } from '../cutting/movement';
import { findRecentMove } from '../cutting/recent-move';
import { visitsOf } from '../cutting/visits';
import { WRONG_HOP_TABLE } from '../hops/refusals';
import { type AntennaSettings, channelKey, hasPhase, type Scan, type ScanRead } from '../scan';
import { countChannels } from '../slope/screen';
import { sum } from '../statistics';
import { afterPowerStep } from '../vetting/vet';
import { type Ranging, rangeScan, rangeVetted } from './range-scan';

/** The published estimate rests on at most this much reading, unless the newest scan alone is longer. */
const WINDOW_US = 120e6;
/** A gap this short means that only its length ended the scan before. */
const SEAMLESS_US = 5e6;

const JUST_MOVED = 'The tag seems to have just been moved, so only its newest reads count. The interval will narrow.';

function stayedPut(earlier: readonly ScanRead[], later: readonly ScanRead[]): boolean {
  const before = new Map(visitsOf(earlier).map((visit) => [channelKey(visit.frequencyMhz), visit]));
  const votes = visitsOf(later).flatMap((visit) => {
    const other = before.get(channelKey(visit.frequencyMhz));
    return other ? [voteOn(visit, other)] : [];
  });
  const seamless = later[0].timeUs - earlier[earlier.length - 1].timeUs < SEAMLESS_US;
  // A cut for movement needs more returns than this, so a seamless scan with fewer was cut for its length.
  if (votes.length < 8) return seamless;
  return sum(votes) < 0;
}

/** The estimate of the reads since a move, in place of the whole scan's. */
export function rangeAfterMove(
  whole: Ranging,
  since: Scan,
  calibration: Calibration | null,
  settings: AntennaSettings,
): Ranging {
  const ranging = rangeScan(since, calibration, settings);
  return { ...ranging, reads: whole.reads, channels: whole.channels, warnings: [...ranging.warnings, JUST_MOVED] };
}

/** The estimate of all the reads, unless the newest have stopped repeating the others and rule out their distance. */
function rangeSinceMove(scan: Scan, calibration: Calibration | null, settings: AntennaSettings): Ranging {
  const whole = rangeScan(scan, calibration, settings);
  const move = whole.distanceM !== null && findRecentMove(visitsOf(scan.reads));
  if (!move) return whole;
  const since = rangeAfterMove(whole, { ...scan, reads: scan.reads.slice(move.from) }, calibration, settings);
  const [lowM, highM] = since.intervalM ?? [0, Infinity];
  return lowM <= Number(whole.distanceM) && Number(whole.distanceM) <= highM ? whole : since;
}

/**
 * The estimate to publish. A young scan has few channels, so if the tag has not moved, the end of the scan
 * before fills it out. Reads are pooled by channel, so the echoes that they share are not averaged away.
 */
export function rangeNewest(
  scan: Scan,
  previous: Scan | null,
  calibration: Calibration | null,
  settings: AntennaSettings,
): Ranging {
  const { reads } = scan;
  if (previous?.reads.length && reads.length > 0) {
    const stepped = afterPowerStep(previous.reads, reads, calibration?.model.powerDbm);
    if (stepped) return rangeVetted(scan.epc, stepped, calibration, settings);
    const spareUs = WINDOW_US - (reads[reads.length - 1].timeUs - reads[0].timeUs);
    const endUs = previous.reads[previous.reads.length - 1].timeUs;
    const borrowed = previous.reads.filter((read) => read.timeUs > endUs - spareUs);
    if (borrowed.length > 0 && reads.some(hasPhase) && stayedPut(borrowed, reads)) {
      const pooled = rangeSinceMove({ epc: scan.epc, reads: [...borrowed, ...reads] }, calibration, settings);
      if (pooled.slopeRadPerMhz !== null || pooled.status === 'ok' || pooled.reason === WRONG_HOP_TABLE.reason)
        return { ...pooled, reads: reads.length, channels: countChannels(reads) };
    }
  }
  return rangeSinceMove(scan, calibration, settings);
}
