/** Decides whether a scan can be ranged at all, and if not, says what to do. */
import type { Estimate } from '@tagrange/contract';
import { findDeparture } from '../cutting/movement';
import { visitsOf } from '../cutting/visits';
import { Axis } from '../half-turns';
import { channelKey, hasPhase, type PhaseRead, type ScanRead } from '../scan';
import { type CleanScan, cleanScan } from './clean';
import { driftsAboutCurve, driftsAcrossHops, withinDwells } from './drift-in-time';

export interface Refusal {
  status: Exclude<Estimate['status'], 'ok'>;
  reason: string;
}

const MIN_CHANNELS = 3;
/** A few channels far apart fit many slopes, so a wide band needs more of them. */
const WIDE_BAND = { spanMhz: 6, minChannels: 10 };
const CONSTANT_COHERENCE = 0.99999;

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
  return new Set(reads.flatMap(({ frequencyMhz }) => (frequencyMhz === null ? [] : channelKey(frequencyMhz)))).size;
}

function spanMhz(reads: readonly PhaseRead[]): number {
  const frequencies = [...new Set(reads.map((read) => read.frequencyMhz))].sort((a, b) => a - b);
  return frequencies[frequencies.length - 1] - frequencies[0];
}

/** The scan ready to fit, or why it cannot be. */
export function screen(all: readonly ScanRead[]): CleanScan | Refusal {
  const reads = all.filter(hasPhase);
  if (reads.length === 0) return all.some((read) => read.phaseRad !== null) ? NO_FREQUENCY : NO_PHASE;
  const channels = countChannels(reads);
  const isWide = spanMhz(reads) > WIDE_BAND.spanMhz;
  if (channels < (isWide ? WIDE_BAND.minChannels : MIN_CHANNELS)) return tooFewChannels(channels);
  if (Axis.of(reads.map((read) => read.phaseRad)).coherence > CONSTANT_COHERENCE) return CONSTANT;

  const visits = visitsOf(reads);
  if (findDeparture(visits)) return withinDwells(reads) === 'noise' && !driftsAcrossHops(visits) ? NOISE : MOVING;
  const scan = cleanScan(reads);
  const isFirstSweep = visits.length < 2 * channels;
  // Random phases seldom earn more than 2; real scans earn 1 to 3 a channel.
  if (scan.evidence > Math.min(6, channels / 2))
    return isFirstSweep && driftsAboutCurve(visits, scan.process) ? MOVING : scan;
  if (withinDwells(reads) === 'turning' || driftsAcrossHops(visits)) return MOVING;
  // On few channels, or with gaps still to fill, echoes too can look like noise.
  return channels < (isWide && isFirstSweep ? 3 : 1) * WIDE_BAND.minChannels ? tooFewChannels(channels) : NOISE;
}

export function isRefusal<T extends object>(outcome: T | Refusal): outcome is Refusal {
  return 'reason' in outcome;
}
