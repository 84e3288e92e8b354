/**
 * A reader that gathers a tag's replies into timed reports can gather across a hop. Such a report names the channel of
 * its first reply, and has the phase of its last. Where a dwell has only a read or two, these straddlers outvote the rest.
 */
import type { PhaseRead } from '../scan';
import { clamp } from '../statistics';
import { Band } from './band';

/** With more reads in a dwell, the one that straddles is outvoted. */
const MAX_READS_PER_DWELL = 4;
/** Fewer do not show the curve that tells a straddler. */
const MIN_CHANNELS = 15;
/** After a longer silence, the channel that is heard next is not the one that came next. */
const MAX_GAP_US = 350_000;
const STRAY_SHARE = 0.05;
const PASSES = 4;
/** The log likelihood ratio for a reader that straddles, against one that never does. */
const MIN_EVIDENCE = 5;

/** A read's doubled phase, less the scan's line, if it belongs to this channel. */
interface Reading {
  channel: number;
  re: number;
  im: number;
  weight: number;
}

interface Doubt {
  named: Reading;
  /** Only the last read of a dwell can straddle. */
  next: Reading | null;
}

/** For each channel, the one that was heard soonest after it. */
function successors(reads: readonly PhaseRead[], channels: readonly number[]): Map<number, number> {
  const [next, gapsUs] = [new Map<number, number>(), new Map<number, number>()];
  for (let i = 1; i < reads.length; i++) {
    const [from, gapUs] = [channels[i - 1], reads[i].timeUs - reads[i - 1].timeUs];
    if (from === channels[i] || gapUs >= (gapsUs.get(from) ?? MAX_GAP_US)) continue;
    next.set(from, channels[i]);
    gapsUs.set(from, gapUs);
  }
  return next;
}

function doubtsAbout(reads: readonly PhaseRead[], band: Band): Doubt[] {
  const { channels, frequenciesMhz } = band;
  const slopeRadPerMhz = band.slopeRadPerMhz(reads);
  const readingOn = (channel: number, phaseRad: number, weight: number): Reading => {
    const angle = 2 * (phaseRad - slopeRadPerMhz * frequenciesMhz[channel]);
    return { channel, re: Math.cos(angle), im: Math.sin(angle), weight };
  };
  const after = successors(reads, channels);
  return reads.map(({ phaseRad }, i) => {
    const next = channels[i + 1] === channels[i] ? undefined : after.get(channels[i]);
    return next === undefined
      ? { named: readingOn(channels[i], phaseRad, 1), next: null }
      : { named: readingOn(channels[i], phaseRad, 0.5), next: readingOn(next, phaseRad, 0) };
  });
}

/** How far each reading is from a kernel smoother of the other reads, as the cosine of the doubled angle. */
function smoother(doubts: readonly Doubt[], band: Band): (at: Reading) => number {
  const [re, im] = [band.totals([]), band.totals([])];
  for (const { named, next } of doubts) {
    for (const reading of next ? [named, next] : [named]) {
      re[reading.channel] += reading.weight * reading.re;
      im[reading.channel] += reading.weight * reading.im;
    }
  }
  const [smoothRe, smoothIm] = [band.smooth(re), band.smooth(im)];
  return (at) => {
    const [x, y] = [smoothRe[at.channel] - at.weight * at.re, smoothIm[at.channel] - at.weight * at.im];
    return (x * at.re + y * at.im) / (Math.sqrt(x * x + y * y) + 1e-9);
  };
}

/** Expectation-maximisation of each reading's weight. Returns the evidence that some reads straddle. */
function weigh(doubts: readonly Doubt[], band: Band): number {
  let [rate, concentration, evidence] = [0.2, 3, 0];
  for (let pass = 0; pass < PASSES; pass++) {
    const agreement = smoother(doubts, band);
    // Von Mises, against a uniform density of 1.
    const peak = (1 - STRAY_SHARE) * Math.sqrt(2 * Math.PI * concentration);
    let [straddlers, candidates, misfit, fitted] = [0, 0, 0, 0];
    evidence = 0;
    for (const { named, next } of doubts) {
      const [offNamed, offNext] = [1 - agreement(named), next ? 1 - agreement(next) : 0];
      const chance = next ? rate : 0;
      const ifNamed = peak * Math.exp(-concentration * offNamed);
      const ifNext = peak * Math.exp(-concentration * offNext);
      const total = (1 - chance) * ifNamed + chance * ifNext + STRAY_SHARE;
      named.weight = ((1 - chance) * ifNamed) / total;
      misfit += named.weight * offNamed;
      fitted += named.weight;
      if (!next) continue;
      next.weight = (chance * ifNext) / total;
      evidence += Math.log(total / (ifNamed + STRAY_SHARE));
      straddlers += next.weight;
      candidates += 1;
    }
    rate = clamp(straddlers / (candidates + 1), 0.02, 0.6);
    concentration = clamp(fitted / (2 * misfit + 1e-9), 2, 12);
  }
  return evidence;
}

/** The reads, with each straddler put on the channel that its phase belongs to. Most readers have none. */
export function mendStraddlers(reads: readonly PhaseRead[]): readonly PhaseRead[] {
  const dwells = reads.filter(({ frequencyMhz }, i) => frequencyMhz !== reads[i - 1]?.frequencyMhz).length;
  const band = reads.length <= MAX_READS_PER_DWELL * dwells ? Band.of(reads) : null;
  if (!band || band.frequenciesMhz.length < MIN_CHANNELS) return reads;
  const doubts = doubtsAbout(reads, band);
  if (weigh(doubts, band) < MIN_EVIDENCE) return reads;
  return reads.map((read, i) => {
    const { next } = doubts[i];
    return next && next.weight > 0.5 ? { ...read, frequencyMhz: band.frequenciesMhz[next.channel] } : read;
  });
}
