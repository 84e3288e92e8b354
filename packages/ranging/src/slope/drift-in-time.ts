/**
 * Signs of movement within a single sweep, before any channel has come round again. Readers hop in a shuffled
 * order, so what changes smoothly with time and not with frequency is movement.
 */
import { channelOf, MAX_VISIT_US, type Visit } from '../cutting/visits';
import { foldHalfTurn } from '../half-turns';
import { Band } from '../hops/band';
import { type Phasor, peakRate, phasorOf, type Rates, SLOPES_RAD_PER_MHZ } from '../hops/periodogram';
import type { ScanRead } from '../scan';
import { groupBy, mean, spread, sum } from '../statistics';

/** Channels nearer than this share their echoes, and so their residuals. */
const FAR_HOP_MHZ = 2;
const STEPS = { few: 3, min: 12, max: 120 };
const STRETCH = { count: 6, steps: 20 };
const RESTLESS_COHERENCE = 0.3;
/** Up to 2 m/s. */
const WALKING_RAD_PER_S: Rates = { limit: 75, step: 0.5 };
/** 3 cm/s. */
const CREEPING_RAD_PER_S = 1.2;
/** Four standard errors, squared. */
const MIN_TURNING_GAIN = 16;

/** How far residuals must drift, over how many hops, and with how many standard errors. */
interface Drift {
  size: number;
  hops: number;
  score: number;
}

/** More than people who walk about can push a still tag's phase and level, for seconds at a time. */
const PHASE_DRIFT_RAD: Drift = { size: 0.3, hops: 15, score: 3 };
const LEVEL_DRIFT_DB: Drift = { size: 2.2, hops: 15, score: 3 };
/** Enough where the phase already jumps from read to read, and the question is only why. */
const SLIGHT_LEVEL_DRIFT_DB: Drift = { size: 1, hops: 8, score: 1.8 };
/** Which visits share their echoes, and how far apart their phases and levels may then be. */
const NEIGHBOURS = { count: 3, withinMhz: 1.6, phaseRad: 0.5, levelDb: 4 };
/**
 * A split needs this share of the visits on each side, this many pairs across it and not, this t statistic, and
 * pairs across it that have under this share of the others' likeness. People who walk about leave more than that.
 */
const SPLIT = { side: 0.2, pairs: 5, score: 4, share: 0.3 };

/** The places of the visits that a hop leads from. A hop table repeats, so a hop's repeats are grouped. */
function farHops(visits: readonly Visit[]): number[][] {
  const isFar = ({ channel, frequencyMhz }: Visit, to: Visit | undefined): boolean =>
    to !== undefined && to.channel !== channel && !(Math.abs(to.frequencyMhz - frequencyMhz) <= FAR_HOP_MHZ);
  const places = [...visits.keys()].filter((i) => isFar(visits[i], visits[i + 1]));
  return groupBy(places, (i) => visits[i].channel);
}

/** Rayleigh's test, with room for the many rates that were tried. */
function isBeyondChance(strength: number, count: number): boolean {
  return strength > Math.sqrt(10 * count);
}

/** The steps in phase from read to read on one channel, in a few stretches that are spread over the scan. */
function stretchesOfSteps(reads: readonly ScanRead[]): Phasor[][] {
  const isStep = (read: ScanRead, from: ScanRead | undefined): boolean =>
    from !== undefined &&
    channelOf(read) !== null &&
    channelOf(read) === channelOf(from) &&
    read.timeUs - from.timeUs < MAX_VISIT_US;
  const stepTo = (i: number): Phasor =>
    phasorOf((reads[i].timeUs - reads[i - 1].timeUs) / 1e6, Number(reads[i].phaseRad) - Number(reads[i - 1].phaseRad));
  const places = [...reads.keys()].filter((i) => isStep(reads[i], reads[i - 1]));
  const starts = Array.from({ length: Math.ceil(places.length / STRETCH.steps) }, (_, k) => k * STRETCH.steps);
  return spread(starts, STRETCH.count).map((start) => places.slice(start, start + STRETCH.steps).map(stepTo));
}

/** A phase is `restless` if it jumps, in too few reads to say how. */
type Conduct = 'unknown' | 'restless' | 'noise' | 'still' | 'turning';

function conductOf(steps: readonly Phasor[]): Conduct {
  const atRest = sum(steps.map(({ re }) => re));
  const unsure = steps.length >= STEPS.few && atRest < RESTLESS_COHERENCE * steps.length ? 'restless' : 'unknown';
  if (steps.length < STEPS.min) return unsure;
  const { rate, strength } = peakRate(steps, WALKING_RAD_PER_S, true);
  if (!isBeyondChance(strength, steps.length)) return steps.length < 3 * STEPS.min ? unsure : 'noise';
  // Twice the log likelihood ratio of that rate to none, under von Mises noise.
  const gain = (steps.length * (strength - atRest)) / (steps.length - strength + 1e-3);
  return Math.abs(rate) > CREEPING_RAD_PER_S && gain > MIN_TURNING_GAIN ? 'turning' : 'still';
}

/** What the phase does from read to read on one channel. A tag that goes to and fro turns it only stretch by stretch. */
export function withinDwells(reads: readonly ScanRead[]): Conduct {
  const stretches = stretchesOfSteps(reads);
  const overall = conductOf(stretches.flat());
  if (overall === 'turning' || stretches.length < 2) return overall;
  return stretches.filter((steps) => conductOf(steps) === 'turning').length >= 2 ? 'turning' : overall;
}

/** Whether one slope explains the change in phase across each hop, though none explains the phases themselves. */
export function driftsAcrossHops(visits: readonly Visit[]): boolean {
  const steps = spread(farHops(visits), STEPS.max)
    .map(([i]) =>
      phasorOf(visits[i + 1].frequencyMhz - visits[i].frequencyMhz, visits[i + 1].phaseRad - visits[i].phaseRad),
    )
    .filter(({ across }) => !Number.isNaN(across));
  return steps.length >= STEPS.min && isBeyondChance(peakRate(steps, SLOPES_RAD_PER_MHZ).strength, steps.length);
}

/** Whether the visits' residuals are alike from one hop to the next. */
function persists(visits: readonly Visit[], residuals: readonly number[], drift: Drift): boolean {
  const hops = farHops(visits);
  if (hops.length < drift.hops) return false;
  const overHops = (of: (from: number, to: number) => number): number =>
    mean(hops.map((places) => mean(places.map((i) => of(residuals[i], residuals[i + 1])))));
  const shared = overHops((from, to) => from * to);
  return (
    shared > drift.size ** 2 &&
    shared / overHops((from, to) => (from ** 2 + to ** 2) / 2) > drift.score / Math.sqrt(hops.length)
  );
}

/** Whether RSSI goes with time and not with the channel. This needs no frequencies, and no phase that can be followed. */
export function levelDrifts(all: readonly Visit[], phaseJumps: boolean): boolean {
  const visits = all.filter(({ rssiDbm }) => rssiDbm !== null);
  const levels = visits.map(({ rssiDbm }) => Number(rssiDbm));
  const meanDbm = mean(levels);
  return persists(
    visits,
    levels.map((level) => level - meanDbm),
    phaseJumps ? SLIGHT_LEVEL_DRIFT_DB : LEVEL_DRIFT_DB,
  );
}

/** Each phase against the curve of the others. */
function phaseResiduals(visits: readonly Visit[], band: Band, slopeRadPerMhz: number): number[] {
  const offLine = visits.map(({ phaseRad, frequencyMhz }) => phaseRad - slopeRadPerMhz * frequencyMhz);
  const [re, im] = [Math.cos, Math.sin].map((part) => offLine.map((angle) => part(2 * angle)));
  const [nearRe, nearIm] = [band.smooth(band.totals(re)), band.smooth(band.totals(im))];
  return band.channels.map((at, i) =>
    foldHalfTurn(offLine[i] - Math.atan2(nearIm[at] - im[i], nearRe[at] - re[i]) / 2),
  );
}

/** Visits that are near in frequency, by their places in time, and how alike they are from 0 to 1. */
function neighbours(
  visits: readonly Visit[],
  slopeRadPerMhz: number,
): { first: number; last: number; alike: number }[] {
  const order = [...visits.keys()].sort((a, b) => visits[a].frequencyMhz - visits[b].frequencyMhz);
  const pairs: ReturnType<typeof neighbours> = [];
  order.forEach((i, rank) => {
    for (const j of order.slice(rank + 1, rank + 1 + NEIGHBOURS.count)) {
      const a = visits[i];
      const b = visits[j];
      const apartMhz = b.frequencyMhz - a.frequencyMhz;
      if (apartMhz > NEIGHBOURS.withinMhz) break;
      const phase = foldHalfTurn(b.phaseRad - a.phaseRad - slopeRadPerMhz * apartMhz) / NEIGHBOURS.phaseRad;
      const level = a.rssiDbm === null || b.rssiDbm === null ? 0 : (b.rssiDbm - a.rssiDbm) / NEIGHBOURS.levelDb;
      pairs.push({
        first: Math.min(i, j),
        last: Math.max(i, j),
        alike: Math.exp(-0.5 * (phase * phase + level * level)),
      });
    }
  });
  return pairs;
}

/** Whether at some moment the tag changed places: neighbouring channels are alike on each side of it, but not across. */
function splitsInTwo(visits: readonly Visit[], slopeRadPerMhz: number): boolean {
  const pairs = neighbours(visits, slopeRadPerMhz);
  const total = sum(pairs.map(({ alike }) => alike));
  const variance = mean(pairs.map(({ alike }) => (alike - total / pairs.length) ** 2));
  const [countSteps, alikeSteps] = [new Float64Array(visits.length), new Float64Array(visits.length)];
  for (const { first, last, alike } of pairs) {
    countSteps[first] += 1;
    countSteps[last] -= 1;
    alikeSteps[first] += alike;
    alikeSteps[last] -= alike;
  }
  let [across, alikeAcross] = [0, 0];
  let clearest = { score: 0, share: 1 };
  for (let before = 1; before <= (1 - SPLIT.side) * visits.length; before++) {
    across += countSteps[before - 1];
    alikeAcross += alikeSteps[before - 1];
    const within = pairs.length - across;
    if (before < SPLIT.side * visits.length || Math.min(across, within) < SPLIT.pairs) continue;
    const [meanAcross, meanWithin] = [alikeAcross / across, (total - alikeAcross) / within];
    const score = (meanWithin - meanAcross) / Math.sqrt(variance * (1 / across + 1 / within));
    if (score > clearest.score) clearest = { score, share: meanAcross / meanWithin };
  }
  return clearest.score > SPLIT.score && clearest.share < SPLIT.share;
}

/** Whether the visits stray from one curve in frequency, and do so slowly in time or all at once. */
export function driftsAboutCurve(visits: readonly Visit[]): boolean {
  const band = Band.of(visits);
  if (!band || band.frequenciesMhz.some(Number.isNaN)) return false;
  const slopeRadPerMhz = band.slopeRadPerMhz(visits);
  return (
    splitsInTwo(visits, slopeRadPerMhz) ||
    persists(visits, phaseResiduals(visits, band, slopeRadPerMhz), PHASE_DRIFT_RAD)
  );
}
