/** Decides whether a scan can be ranged at all, and if not, says what to do. */
import type { Estimate } from '@tagrange/contract';
import { findDeparture, repeatsEachSweep } from '../cutting/movement';
import { type Visit, visitsOf } from '../cutting/visits';
import { Axis } from '../half-turns';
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
const NO_HOP_TABLE: Refusal = {
  status: 'no-phase',
  reason:
    "The reads have a channel index, but no hop table gave them a frequency. Set the reader's hopTableMhz in the " +
    'config. "tagrange hop-table" works the table out from still tags, and mends the stored reads.',
};
const WRONG_HOP_TABLE: Refusal = {
  status: 'no-phase',
  reason:
    'The hop table is wrong: the phase is steady within each channel, but does not follow frequency. hopTableMhz ' +
    'must have this reader\'s own order, which can change. "tagrange hop-table" works it out, and mends the stored reads.',
};
const DOUBTFUL_HOP_TABLE: Refusal = {
  status: 'no-phase',
  reason:
    'The phase is steady within each channel, but does not follow frequency. Check that the hop table (hopTableMhz) ' +
    'is this reader\'s own; "tagrange hop-table" works it out. A second sweep will tell that from a slow drift.',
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
  return new Set(reads.flatMap(({ frequencyMhz }) => (frequencyMhz === null ? [] : channelKey(frequencyMhz)))).size;
}

function spanMhz(reads: readonly PhaseRead[]): number {
  const frequencies = [...new Set(reads.map((read) => read.frequencyMhz))].sort((a, b) => a - b);
  return frequencies[frequencies.length - 1] - frequencies[0];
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
  if (findDeparture(visits)) return causeOfDisorder(reads, visits, true) ?? MOVING;
  const scan = cleanScan(reads);
  const isFirstSweep = visits.length < 2 * channels;
  const straddlerCost = STRADDLER_EVIDENCE * reads.filter((read, i) => read !== heard[i]).length;
  // Random phases seldom earn more than 2; real scans earn 1 to 3 a channel.
  if (scan.evidence > Math.min(6, channels / 2) + straddlerCost)
    return isFirstSweep && driftsAboutCurve(visits) ? MOVING : scan;
  const cause = causeOfDisorder(reads, visits, false);
  if (cause === MOVING) return cause;
  // On few channels, or with gaps still to fill, echoes too can look like noise.
  return channels < (isWide && isFirstSweep ? 3 : 1) * WIDE_BAND.minChannels
    ? tooFewChannels(channels)
    : (cause ?? NOISE);
}

export function isRefusal<T extends object>(outcome: T | Refusal): outcome is Refusal {
  return 'reason' in outcome;
}
