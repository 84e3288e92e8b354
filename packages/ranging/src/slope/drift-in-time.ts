/**
 * Signs of movement within a single sweep, before any channel has come round again. Readers hop in a shuffled
 * order, so what changes smoothly with time and not with frequency is movement.
 */
import type { Visit } from '../cutting/visits';
import { Axis, foldHalfTurn } from '../half-turns';
import { channelKey, type PhaseRead } from '../scan';
import { mean, spread, sum } from '../statistics';
import type { EchoProcess } from './echo-process';

const MIN_PAIRS = 15;
/** Channels nearer than this share their echoes, and so their residuals. */
const FAR_HOP_MHZ = 2;
const MAX_VISITS = 150;

function hops<T extends { frequencyMhz: number }>(visits: readonly T[]): [from: T, to: T][] {
  const pairs = visits.slice(1).map((to, i): [T, T] => [visits[i], to]);
  return pairs.filter(([from, to]) => Math.abs(to.frequencyMhz - from.frequencyMhz) > FAR_HOP_MHZ);
}

/** Whether the phase steps evenly from read to read on one channel, as noise does not. Null if there are too few. */
export function repeatsWithinDwells(reads: readonly PhaseRead[]): boolean | null {
  const steps = reads
    .slice(1)
    .flatMap((read, i) =>
      channelKey(read.frequencyMhz) === channelKey(reads[i].frequencyMhz) ? read.phaseRad - reads[i].phaseRad : [],
    );
  return steps.length < MIN_PAIRS ? null : Axis.of(steps).coherence > 3 / Math.sqrt(steps.length);
}

/** Whether one slope explains the change in phase across each hop, though none explains the phases themselves. */
export function driftsSteadily(visits: readonly Visit[]): boolean {
  const pairs = spread(hops(visits), MAX_VISITS);
  if (pairs.length < MIN_PAIRS) return false;
  // Rayleigh's test, with room for the many slopes tried.
  const needed = Math.sqrt(11 / pairs.length);
  for (let slope = -1.6; slope <= 1.6; slope += 0.02) {
    const steps = pairs.map(
      ([from, to]) => to.phaseRad - from.phaseRad - slope * (to.frequencyMhz - from.frequencyMhz),
    );
    if (Axis.of(steps).coherence > needed) return true;
  }
  return false;
}

/** Whether the residuals about the fitted curve are large, and alike from one hop to the next. */
export function driftsAboutCurve(visits: readonly Visit[], process: EchoProcess): boolean {
  const curve = new Map<number, number>();
  const residuals = visits.map(({ frequencyMhz, phaseRad }) => {
    const fitted = curve.get(channelKey(frequencyMhz)) ?? process.phaseAt(frequencyMhz).phaseRad;
    curve.set(channelKey(frequencyMhz), fitted);
    return { frequencyMhz, residual: foldHalfTurn(phaseRad - fitted) };
  });
  const pairs = hops(residuals);
  if (pairs.length < MIN_PAIRS) return false;
  const variance = mean(residuals.map(({ residual }) => residual ** 2));
  const shared = sum(pairs.map(([from, to]) => from.residual * to.residual)) / pairs.length;
  return shared > 0.17 ** 2 && shared / variance > Math.max(0.45, 3.3 / Math.sqrt(pairs.length));
}
