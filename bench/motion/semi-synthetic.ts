/** Made-up trips through real echoes: still scans along one line, joined up between their distances. */
import { Random, wrap } from '@tagrange/model/numerics';
import type { MeasuredScan, ScanRead } from '@tagrange/ranging';

/** These recordings' phase falls with distance. */
const radPerM = (frequencyMhz: number): number => (-4 * Math.PI * frequencyMhz) / 299.792458;
const DWELL_S = 0.2;
export const START_US = Date.UTC(2026, 2, 1) * 1000;

/** One channel's response at one distance, without the carrier. */
interface Knot {
  distanceM: number;
  real: number;
  imaginary: number;
  rssiDbm: number;
}

export type Line = Map<number, Knot[]>;

export function lineOf(scans: readonly MeasuredScan[]): Line {
  const line: Line = new Map();
  for (const { reads, distanceM } of scans.toSorted((a, b) => a.distanceM - b.distanceM)) {
    for (const frequencyMhz of new Set(reads.map((read) => Number(read.frequencyMhz)))) {
      const own = reads.filter((read) => read.frequencyMhz === frequencyMhz);
      const mean = (of: (read: ScanRead) => number): number =>
        own.reduce((sum, read) => sum + of(read), 0) / own.length;
      const restRad = (read: ScanRead): number => Number(read.phaseRad) - radPerM(frequencyMhz) * distanceM;
      const knot = {
        distanceM,
        real: mean((read) => Math.cos(restRad(read))),
        imaginary: mean((read) => Math.sin(restRad(read))),
        rssiDbm: mean((read) => Number(read.rssiDbm)),
      };
      line.set(frequencyMhz, [...(line.get(frequencyMhz) ?? []), knot]);
    }
  }
  return line;
}

export interface Trip {
  durationS: number;
  distanceAt(timeS: number): number;
}

/** Rests, goes from one distance to another with a quarter of a second to gather and to lose speed, and rests again. */
export function tripBetween(fromM: number, toM: number, speedMps: number, restS: number): Trip {
  const RAMP_S = 0.25;
  const cruiseS = Math.abs(toM - fromM) / speedMps;
  const ramp = (timeS: number): number =>
    timeS < RAMP_S ? Math.max(0, timeS) ** 2 / (2 * RAMP_S) : timeS - RAMP_S / 2;
  return {
    durationS: 2 * restS + cruiseS + RAMP_S,
    distanceAt: (timeS) => fromM + ((toM - fromM) * (ramp(timeS - restS) - ramp(timeS - restS - cruiseS))) / cruiseS,
  };
}

export interface Reading {
  seed: number;
  readsPerS: number;
  flipRate?: number;
  hops?: boolean;
}

export function readsAlong(
  line: Line,
  trip: Trip,
  { seed, readsPerS, flipRate = 0, hops = true }: Reading,
): ScanRead[] {
  const random = new Random(seed);
  const order = [...line.keys()].map((frequencyMhz) => ({ frequencyMhz, rank: random.uniform() }));
  order.sort((a, b) => a.rank - b.rank);
  const reads: ScanRead[] = [];
  for (let timeS = 0; timeS < trip.durationS; timeS += (0.3 + 1.4 * random.uniform()) / readsPerS) {
    const { frequencyMhz } = order[hops ? Math.floor(timeS / DWELL_S) % order.length : 0];
    const distanceM = trip.distanceAt(timeS);
    const knots = line.get(frequencyMhz) ?? [];
    const next = knots.findIndex((knot) => knot.distanceM > distanceM);
    if (next < 1) continue;
    const [low, high] = [knots[next - 1], knots[next]];
    const share = (distanceM - low.distanceM) / (high.distanceM - low.distanceM);
    const at = (key: keyof Knot): number => low[key] + share * (high[key] - low[key]);
    const noiseRad = 0.05 * random.normal() + (random.uniform() < flipRate ? Math.PI : 0);
    reads.push({
      timeUs: START_US + 1000 * Math.round(1000 * timeS),
      frequencyMhz,
      phaseRad: wrap(Math.atan2(at('imaginary'), at('real')) + radPerM(frequencyMhz) * distanceM + noiseRad),
      rssiDbm: Math.round(2 * (at('rssiDbm') + 0.3 * random.normal())) / 2,
    });
  }
  return reads;
}
