/** Decides whether a scan can be ranged at all, and if not, says what to do. */
import type { Estimate } from '@tagrange/contract';
import { findDeparture, repeatsEachSweep } from '../cutting/movement';
import { type Visit, visitsOf } from '../cutting/visits';
import { Axis } from '../half-turns';
import { DOUBTFUL_HOP_TABLE, NO_HOP_TABLE, WRONG_HOP_TABLE } from '../hops/refusals';
import { mendStraddlers } from '../hops/straddlers';
import { channelKey, hasPhase, type PhaseRead, type ScanRead } from '../scan';
import { type CleanScan, cleanScan } from './clean';
import { driftsAboutCurve, driftsAcrossHops, levelDrifts, withinDwells } from './drift-in-time';

export interface Refusal {
  status: Exclude<Estimate['status'], 'ok'>;
  reason: string;
}

const MIN_CHANNELS = 3;
/** A few channels far apart fit many slopes, so a wide band needs more of them. */
const WIDE_BAND = { spanMhz: 6, minChannels: 10 };
const CONSTANT_COHERENCE = 0.99999;
/** A mended read had two channels to choose from, and so fits a curve this much better by chance alone. */
const STRADDLER_EVIDENCE = 0.5;

/** The end of a scan that shows whether its phase still follows frequency, and the most that random phases earn there. */
const TAIL = { visits: 30, channels: 24, evidence: 0 };

const NO_PHASE: Refusal = {
  status: 'no-phase',
  reason:
    'The reads carry no phase. Turn it on in the reader: phaseAngle (Impinj), PHASE in tagMetaData (Zebra), ' +
    'or --impinj-reports (sllurp).',
};
const NO_FREQUENCY: Refusal = {
  status: 'no-phase',
  reason:
    'The reads carry no frequency. Turn it on in the reader: frequency (Impinj) or CHANNEL in tagMetaData (Zebra). ' +
    'If the reader sends a channel index, give its hop table as hopTableMhz in the config.',
};
const CONSTANT: Refusal = {
  status: 'no-phase',
  reason: 'The phase is the same on every channel, so the reader is not measuring it. Check that it supports phase.',
};
const NOISE: Refusal = {
  status: 'no-phase',
  reason:
    "The phase is noise: it does not follow frequency. Check that the hop table (hopTableMhz) is this reader's own, " +
    "check the phase's unit, and keep the tag still.",
};
const MOVING: Refusal = {
  status: 'moving',
  reason: 'The tag moved during the scan. Keep it still for a whole sweep of the channels, about 10 seconds.',
};

function tooFewChannels(count: number): Refusal {
  const reason =
    count === 1
      ? 'The tag was heard on one channel only, which gives no distance. Keep reading, and let the reader hop.'
      : `The tag was heard on only ${count} channels. Keep it in view for a whole sweep, or move it nearer.`;
  return { status: 'too-few-channels', reason };
}

export function countChannels(reads: readonly ScanRead[]): number {
  const keys = new Set<number>();
  for (const { frequencyMhz } of reads) if (frequencyMhz !== null) keys.add(channelKey(frequencyMhz));
  return keys.size;
}

function spanMhz(reads: readonly PhaseRead[]): number {
  const lowestMhz = reads.reduce((least, { frequencyMhz }) => Math.min(least, frequencyMhz), Infinity);
  return reads.reduce((most, { frequencyMhz }) => Math.max(most, frequencyMhz), -Infinity) - lowestMhz;
}

/** Why phases that follow no curve do not, or null if the reads do not show. `departed` is what its returns say. */
function causeOfDisorder(reads: readonly ScanRead[], visits: readonly Visit[], departed: boolean): Refusal | null {
  if (driftsAcrossHops(visits) || driftsAboutCurve(visits)) return MOVING;
  if (repeatsEachSweep(visits)) return WRONG_HOP_TABLE;
  const dwells = withinDwells(reads);
  if (dwells === 'turning' || levelDrifts(visits, dwells === 'restless' || dwells === 'noise')) return MOVING;
  if (dwells === 'noise') return NOISE;
  if (departed) return MOVING;
  return dwells === 'still' ? DOUBTFUL_HOP_TABLE : null;
}

/**
 * When a reader takes a new hop order, every channel's phase changes, just as if the tag had moved. But a tag that has
 * moved is either still moving, or has a curve in frequency again.
 */
function changedHopOrder(reads: readonly PhaseRead[], visits: readonly Visit[]): Refusal | null {
  if (reads[0].channelIndex === undefined || visits.length < TAIL.visits) return null;
  const last = visits.slice(-TAIL.visits);
  const tail = reads.slice(last[0].from);
  if (countChannels(tail) < TAIL.channels || withinDwells(tail) !== 'still') return null;
  if (driftsAcrossHops(last) || levelDrifts(last, false) || cleanScan(tail).evidence > TAIL.evidence) return null;
  return repeatsEachSweep(visits.slice(visits.length >> 1)) ? WRONG_HOP_TABLE : DOUBTFUL_HOP_TABLE;
}

/** Movement shows without frequencies too, if the reads say which channel is which. */
function withoutFrequencies(reads: readonly ScanRead[]): Refusal {
  const visits = visitsOf(reads);
  if (visits.length === 0) return reads.some((read) => read.phaseRad !== null) ? NO_FREQUENCY : NO_PHASE;
  return causeOfDisorder(reads, visits, findDeparture(visits) !== null) === MOVING ? MOVING : NO_HOP_TABLE;
}

/** The scan ready to fit, or why it cannot be. */
export function screen(all: readonly ScanRead[]): CleanScan | Refusal {
  const heard = all.filter(hasPhase);
  const reads = mendStraddlers(heard);
  if (reads.length === 0) return withoutFrequencies(all);
  const channels = countChannels(reads);
  const isWide = spanMhz(reads) > WIDE_BAND.spanMhz;
  if (channels < (isWide ? WIDE_BAND.minChannels : MIN_CHANNELS)) {
    return withinDwells(reads) === 'turning' ? MOVING : tooFewChannels(channels);
  }
  if (Axis.of(reads.map((read) => read.phaseRad)).coherence > CONSTANT_COHERENCE) return CONSTANT;

  const visits = visitsOf(reads);
  const blame = (cause: Refusal): Refusal => (cause === MOVING && changedHopOrder(reads, visits)) || cause;
  if (findDeparture(visits)) return blame(causeOfDisorder(reads, visits, true) ?? MOVING);
  const scan = cleanScan(reads);
  const isFirstSweep = visits.length < 2 * channels;
  const straddlerCost = STRADDLER_EVIDENCE * reads.filter((read, i) => read !== heard[i]).length;
  // Random phases seldom earn more than 2; real scans earn 1 to 3 a channel.
  if (scan.evidence > Math.min(6, channels / 2) + straddlerCost)
    return isFirstSweep && driftsAboutCurve(visits) ? blame(MOVING) : scan;
  const cause = causeOfDisorder(reads, visits, false);
  if (cause === MOVING) return blame(cause);
  // On few channels, or with gaps still to fill, echoes too can look like noise.
  return channels < (isWide && isFirstSweep ? 3 : 1) * WIDE_BAND.minChannels
    ? tooFewChannels(channels)
    : (cause ?? NOISE);
}

export function isRefusal<T extends object>(outcome: T | Refusal): outcome is Refusal {
  return 'reason' in outcome;
}
