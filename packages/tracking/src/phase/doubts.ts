/** Finds where a hypothesis's count of turns cannot be trusted. */
import { partedUs } from './bank';
import type { Hypothesis } from './hypothesis';
import type { PhaseSample } from './smooth';

/** The phase counts as lost where another count of turns has this much of the weight. */
const DOUBT = 0.05;
/** Some speed always fits a few stray reads, so a move must earn this much log evidence, and this much for each read. */
const MOVE_EVIDENCE = { least: 4, perRead: 0.3 };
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
    if (earned >= MOVE_EVIDENCE.least) continue;
    for (let i = from; i < to; i++) {
      samples[i].moving = false;
      if (farthestM > SHORT_MOVE_M) samples[i].held = false;
    }
  }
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
  doubtThinMoves(samples, states.reverse());
}
