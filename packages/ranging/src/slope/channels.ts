/** Reduces a scan's reads to one phase and one amplitude a channel, setting flips and stray reads aside. */
import { centred, zeros } from '@tagrange/model/numerics';
import { Axis, densest, doubled, foldHalfTurn } from '../half-turns';
import { NEPERS_PER_DB } from '../physics';
import { channelKey, type PhaseRead } from '../scan';
import { clamp, groupBy, mean, median, normalDensity, robustSd, spread } from '../statistics';

export interface Channel {
  frequencyMhz: number;
  /** The side of the half-turn that most reads took. */
  phaseRad: number;
  /** How many reads agree on the phase, modulo π. */
  support: number;
  /** Reads on this side of the half-turn, less reads on the other. */
  lead: number;
  /** Reads on the other side. */
  flipped: number;
  logAmplitude: number | null;
}

/** Twice any regional plan. It bounds the cubic cost of a fit. */
const MAX_CHANNELS = 100;
const STRAY_SHARE = 0.1;
const RSSI_OUTLIER_DB = 4;

function meanLogAmplitude(reads: readonly PhaseRead[]): number | null {
  const levels = reads.map(({ rssiDbm }) => rssiDbm).filter((level) => level !== null);
  if (levels.length === 0) return null;
  const middle = median(levels);
  return NEPERS_PER_DB * mean(levels.map((level) => clamp(level, middle - RSSI_OUTLIER_DB, middle + RSSI_OUTLIER_DB)));
}

/** Expectation-maximisation for a normal among uniform strays, modulo π. */
function summarise(reads: readonly PhaseRead[], startRad: number, noiseRad: number): Channel {
  let phaseRad = startRad;
  const weights = zeros(reads.length);
  const phasors = reads.map((read) => doubled(read.phaseRad));
  for (let pass = 0; pass < 3; pass++) {
    const axis = new Axis();
    for (let i = 0; i < reads.length; i++) {
      const near = (1 - STRAY_SHARE) * normalDensity(foldHalfTurn(reads[i].phaseRad - phaseRad), noiseRad * noiseRad);
      weights[i] = near / (near + STRAY_SHARE / Math.PI);
      axis.addDoubled(phasors[i], weights[i]);
    }
    phaseRad = axis.angle;
  }
  let lead = 0;
  let total = 0;
  for (let i = 0; i < reads.length; i++) {
    lead += (Math.abs(centred(reads[i].phaseRad - phaseRad)) < Math.PI / 2 ? 1 : -1) * weights[i];
    total += weights[i];
  }
  return {
    frequencyMhz: channelKey(reads[0].frequencyMhz) / 1000,
    phaseRad: lead < 0 ? phaseRad + Math.PI : phaseRad,
    // Reads that disagree weaken the rest: of two that differ, neither can be trusted.
    support: Math.max(0.3, total - 0.5 * (reads.length - total)),
    lead: Math.abs(lead),
    flipped: (total - Math.abs(lead)) / 2,
    logAmplitude: meanLogAmplitude(reads),
  };
}

/** The channels by rising frequency, and the scatter of one read about its channel's phase. */
export function channelsOf(reads: readonly PhaseRead[]): { channels: Channel[]; readNoiseRad: number } {
  const all = groupBy(reads, (read) => channelKey(read.frequencyMhz));
  all.sort((a, b) => a[0].frequencyMhz - b[0].frequencyMhz);
  const groups = spread(all, MAX_CHANNELS);
  const starts = groups.map((group) => densest(group.map((read) => read.phaseRad)));
  const strays: number[] = [];
  for (const [i, group] of groups.entries()) {
    if (group.length >= 3) for (const { phaseRad } of group) strays.push(foldHalfTurn(phaseRad - starts[i]));
  }
  const readNoiseRad = strays.length < 10 ? 0.15 : clamp(1.3 * robustSd(strays), 0.05, 0.4);
  return { channels: groups.map((group, i) => summarise(group, starts[i], 1.3 * readNoiseRad)), readNoiseRad };
}
