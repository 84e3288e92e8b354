/** Finds where a hypothesis's count of turns cannot be trusted. */
import { partedUs } from './bank';
import type { Hypothesis } from './hypothesis';
import { LONGEST_GAP_S, type PhaseSample } from './smooth';

/** The phase counts as lost where another count of turns has this much of the weight. */
const DOUBT = 0.05;
/** Some speed always fits a few stray reads, so a move must earn this much log evidence, and this much for each read. */
const MOVE_EVIDENCE = { least: 4, perRead: 0.3 };
/** After a loss, the phase counts as found again once the reads have earned this much. */
const ISLAND_EVIDENCE = 6;
const EDGE_READS = 2;
/** The reads around a start or a stop are too few if they span this long, and this much travel. */
const SPARSE = { spanS: 0.45, travelM: 0.08 };
/** A dip of the level that is deep enough to hide a turn, and how soon it must have come and gone. */
const NULL = { depthDb: 14, withinUs: 1.5e6 };
/** A move shorter than this holds no half turn to miscount. */
const SHORT_MOVE_M = 0.03;

/** The time after which the bank has not made up its mind. */
function undecidedAfterUs([best, ...others]: readonly Hypothesis[]): number {
  const partings = others.map((other) => ({ atUs: partedUs(best, other) ?? Infinity, weight: other.weight }));
  let weight = 0;
  for (const parting of partings.sort((a, b) => a.atUs - b.atUs)) {
    weight += parting.weight;
    if (weight > DOUBT) return parting.atUs;
  }
  return Infinity;
}

function doubtThinMoves(samples: PhaseSample[], states: readonly Hypothesis[]): void {
  for (let from = 0, to = 1; from < samples.length; from = to++) {
    if (states[from].gait === 'still') continue;
    while (to < samples.length && states[to].gait !== 'still' && samples[to].held) to++;
    let [earned, farthestM] = [0, 0];
    for (let i = from; i < to; i++) {
      earned += states[i].look.logEvidence - MOVE_EVIDENCE.perRead;
      farthestM = Math.max(farthestM, Math.abs(samples[i].shiftM - samples[Math.max(0, from - 1)].shiftM));
    }
    // A move whose start is forgotten was judged with its start.
    if (earned >= MOVE_EVIDENCE.least || (from === 0 && samples[0].held)) continue;
    for (let i = from; i < to; i++) {
      samples[i].moving = false;
      if (farthestM > SHORT_MOVE_M) samples[i].held = false;
    }
  }
}

/** Among reads that are noise, a few in a row will agree by chance. */
function doubtIslands(samples: PhaseSample[], states: readonly Hypothesis[]): void {
  for (let from = 0, to = 1; from < samples.length; from = to++) {
    let earned = 0;
    for (; samples[to]?.held; to++) earned += states[to].look.logEvidence;
    if (samples[from].held || earned >= ISLAND_EVIDENCE) continue;
    for (let i = from; i < to; i++) samples[i].held = false;
  }
}

/** The reads beside a loss often fit by chance, or as outliers, although the tag has already set off or not yet stopped. */
function doubtEdges(samples: PhaseSample[], states: readonly Hypothesis[]): void {
  const lost = samples.map(({ held }, i) => !held && i > 0 && states[i].look.elapsedS < LONGEST_GAP_S);
  lost.forEach((isLost, i) => {
    if (!isLost) return;
    // Reads that are each on a channel of their own fit by chance more often.
    const isSparse = states.slice(Math.max(0, i - EDGE_READS), i + 1).every(({ look }) => look.hopped);
    const reads = isSparse ? 2 * EDGE_READS : EDGE_READS;
    for (const sample of samples.slice(Math.max(0, i - reads), i + reads + 1)) sample.held = false;
  });
}

/** Where reads are sparse, a tag that set off or stopped one turn sooner fits them almost as well. */
function doubtSparseStarts(samples: PhaseSample[], states: readonly Hypothesis[]): void {
  for (let i = 1; i < samples.length; i++) {
    if ((states[i].gait === 'still') === (states[i - 1].gait === 'still')) continue;
    const near = samples.slice(Math.max(0, i - EDGE_READS), i + EDGE_READS);
    const spanS = (near[near.length - 1].read.timeUs - near[0].read.timeUs) / 1e6;
    const speedMps = Math.max(...near.map(({ rateMps }) => Math.abs(rateMps)));
    if (spanS > SPARSE.spanS && speedMps * spanS > SPARSE.travelM) samples[i].held = false;
  }
}

/** The strongest level that the reads reach on one side of a read, before the reader hops. */
function crestDbm(samples: readonly PhaseSample[], from: number, step: 1 | -1): number {
  const { timeUs, frequencyMhz } = samples[from].read;
  let crest = -Infinity;
  for (let i = from + step; samples[i]?.read.frequencyMhz === frequencyMhz; i += step) {
    const { read } = samples[i];
    if (Math.abs(read.timeUs - timeUs) > NULL.withinUs) break;
    crest = Math.max(crest, read.rssiDbm ?? -Infinity);
  }
  return crest;
}

/** Where an echo cancels the direct path, the phase itself can gain or drop a turn. Only other channels would show it. */
function doubtNulls(samples: PhaseSample[]): void {
  const levelAt = (i: number): number => samples[i]?.read.rssiDbm ?? Infinity;
  samples.forEach((sample, i) => {
    if (!sample.moving || levelAt(i) >= levelAt(i - 1) || levelAt(i) > levelAt(i + 1)) return;
    // One weak read alone is a glitch.
    const floorDbm = Math.min(levelAt(i - 1), levelAt(i + 1)) + NULL.depthDb;
    if (crestDbm(samples, i, -1) >= floorDbm && crestDbm(samples, i, 1) >= floorDbm) sample.held = false;
  });
}

/** Clears `held` in the best hypothesis's samples wherever there is doubt. */
export function markDoubts(samples: PhaseSample[], bank: readonly Hypothesis[]): void {
  const states: Hypothesis[] = [];
  let afterUs = undecidedAfterUs(bank);
  for (let i = samples.length - 1, state = bank[0]; i >= 0; i--, state = state.parent as Hypothesis) {
    const { rivals, weight, look } = state;
    states.push(state);
    afterUs = Math.min(
      afterUs,
      look.suspectAfterUs,
      rivals && rivals.weight > DOUBT * weight ? rivals.partedUs : Infinity,
    );
    if (look.read.timeUs > afterUs) samples[i].held = false;
  }
  states.reverse();
  doubtThinMoves(samples, states);
  doubtSparseStarts(samples, states);
  doubtNulls(samples);
  doubtEdges(samples, states);
  doubtIslands(samples, states);
}
