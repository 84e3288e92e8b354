/**
 * Signs of movement within a single sweep, before any channel has come round again. Readers hop in a shuffled
 * order, so what changes smoothly with time and not with frequency is movement.
 */
import { MAX_VISIT_US, type Visit } from '../cutting/visits';
import { Axis, foldHalfTurn } from '../half-turns';
import { channelKey, type PhaseRead } from '../scan';
import { best, groupBy, mean, spread } from '../statistics';
import type { EchoProcess } from './echo-process';

const MIN_PAIRS = 15;
/** Channels nearer than this share their echoes, and so their residuals. */
const FAR_HOP_MHZ = 2;
const MAX_PAIRS = 120;
const MAX_SLOPE_RAD_PER_MHZ = 1.6;
/** 2 m/s and 3 cm/s. */
const WALKING_RAD_PER_S = 75;
const CREEPING_RAD_PER_S = 1.2;

/** Each distinct hop once: a hop table repeats, and its repeats are no new evidence. */
function hops<T extends { frequencyMhz: number }>(visits: readonly T[]): [from: T, to: T][] {
  const pairs = visits.slice(1).map((to, i): [T, T] => [visits[i], to]);
  const far = pairs.filter(([from, to]) => Math.abs(to.frequencyMhz - from.frequencyMhz) > FAR_HOP_MHZ);
  return groupBy(far, ([from]) => channelKey(from.frequencyMhz)).map(([first]) => first);
}

/** The rate, among those up to `limit`, that best explains the steps in phase; null if none passes Rayleigh's test. */
function commonRate(steps: readonly { phaseRad: number; across: number }[], limit: number): number | null {
  const TRIES = 150;
  const sample = spread(steps, MAX_PAIRS);
  const rates = Array.from({ length: 2 * TRIES + 1 }, (_, i) => (limit * (i - TRIES)) / TRIES);
  const coherence = (rate: number): number =>
    Axis.of(sample.map(({ phaseRad, across }) => phaseRad - rate * across)).coherence;
  const rate = best(rates, coherence);
  // The threshold leaves room for the many rates tried.
  return sample.length * coherence(rate) ** 2 > 11 ? rate : null;
}

/** What the phase does from read to read on one channel. */
export function withinDwells(reads: readonly PhaseRead[]): 'unknown' | 'noise' | 'still' | 'turning' {
  const steps = reads.slice(1).flatMap((read, i) => {
    const gapUs = read.timeUs - reads[i].timeUs;
    const together = channelKey(read.frequencyMhz) === channelKey(reads[i].frequencyMhz) && gapUs < MAX_VISIT_US;
    return together ? { phaseRad: read.phaseRad - reads[i].phaseRad, across: gapUs / 1e6 } : [];
  });
  if (steps.length < 2 * MIN_PAIRS) return 'unknown';
  const radPerS = commonRate(steps, WALKING_RAD_PER_S);
  if (radPerS === null) return 'noise';
  return Math.abs(radPerS) > CREEPING_RAD_PER_S ? 'turning' : 'still';
}

/** Whether one slope explains the change in phase across each hop, though none explains the phases themselves. */
export function driftsAcrossHops(visits: readonly Visit[]): boolean {
  const steps = hops(visits).map(([from, to]) => ({
    phaseRad: to.phaseRad - from.phaseRad,
    across: to.frequencyMhz - from.frequencyMhz,
  }));
  return commonRate(steps, MAX_SLOPE_RAD_PER_MHZ) !== null;
}

/** Whether residuals are alike from one hop to the next, by more than `size`. */
function persists(residuals: readonly { frequencyMhz: number; residual: number }[], size: number): boolean {
  const pairs = hops(residuals);
  if (pairs.length < MIN_PAIRS) return false;
  const variance = mean(pairs.map(([from, to]) => (from.residual ** 2 + to.residual ** 2) / 2));
  const shared = mean(pairs.map(([from, to]) => from.residual * to.residual));
  return shared > size ** 2 && shared / variance > Math.max(0.5, 3.1 / Math.sqrt(pairs.length));
}

/** Whether phase or RSSI strays from its curve in frequency, and does so slowly in time. */
export function driftsAboutCurve(visits: readonly Visit[], process: EchoProcess): boolean {
  const phases = visits.map(({ frequencyMhz, phaseRad }) => ({
    frequencyMhz,
    residual: foldHalfTurn(phaseRad - process.phaseAt(frequencyMhz).phaseRad),
  }));
  const levels = visits.flatMap(({ frequencyMhz, rssiDbm }) => {
    const near = visits.filter((other) => Math.abs(other.frequencyMhz - frequencyMhz) <= FAR_HOP_MHZ);
    return rssiDbm === null
      ? []
      : { frequencyMhz, residual: rssiDbm - mean(near.flatMap((other) => other.rssiDbm ?? [])) };
  });
  return persists(phases, 0.17) || persists(levels, 1.5);
}
