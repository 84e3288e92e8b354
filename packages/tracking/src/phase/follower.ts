import type { PhaseRead } from '../read';
import { select, slopeDisagreement } from './bank';
import { Debt } from './debt';
import { markDoubts } from './doubts';
import { blindMove, movesFrom } from './gaits';
import { type Candidate, FIRST_FLIP_RATES, FIRST_NOISE_RAD, type Hypothesis, propose, retire } from './hypothesis';
import { type Look, Looks } from './looks';
import { type PhaseSample, smooth } from './smooth';
import { filled, KEPT_ROWS, SHIFT, SIZE, SLOPE } from './state';

/** Before any hop, the slope may have either sign, and mean up to some 30 m of cable and air. */
const FIRST_SLOPE_SD_M = 14;
/** Where the reader's sign is known, the slope has it too. */
const SIGNED_SLOPE = { meanM: 9, sdM: 7 };

/**
 * Follows one link's phase through hops, flips and gaps, with a bank of Kalman filters.
 *
 *     const follower = new PhaseFollower();
 *     for (const read of reads) follower.add(read);
 *     follower.samples().at(-1)?.rateMps;
 */
export class PhaseFollower {
  private readonly looks = new Looks();
  private bank: Hypothesis[] = [];
  /** Of banks that were given up. */
  private closed: PhaseSample[] = [];
  /** Reads within a dwell can fit while every hop fails, so hops have an account of their own. */
  private debts: Debt[] = [];
  private allowedEcho = 0;

  /** `sign` is whether the reader's phase rises or falls with distance, if that is known. */
  constructor(private readonly sign?: 1 | -1) {}

  /** Reads must come in time order. */
  add(read: PhaseRead): void {
    const look = this.looks.next(read);
    if (this.debts.some((debt) => debt.isBankrupt)) {
      this.closed = this.samples();
      this.bank = [];
    }
    if (this.bank.length === 0) {
      this.start(look);
      return;
    }
    const addedEcho = Math.max(0, look.echoVariance - this.allowedEcho);
    this.allowedEcho += addedEcho;
    const candidates: Candidate[] = [];
    for (const parent of this.bank) propose(parent, movesFrom(parent, parent.gait, look, addedEcho), look, candidates);
    const { bank, evidence } = select(candidates, look);
    this.bank.forEach(retire);
    this.bank = bank;
    look.logEvidence = Math.log(evidence);
    for (const debt of this.debts.slice(0, look.hopped ? 2 : 1)) {
      look.suspectAfterUs = Math.min(look.suspectAfterUs, debt.note(look.logEvidence, read.timeUs));
    }
  }

  /** One for each read that is not forgotten, given all the reads so far. */
  samples(): PhaseSample[] {
    const [best] = this.bank;
    if (!best) return this.closed;
    const samples = smooth(best, slopeDisagreement(this.bank));
    markDoubts(samples, this.bank);
    return this.closed.length > 0 ? [...this.closed, ...samples] : samples;
  }

  /** Frees the history of the reads before a time. */
  forget(beforeUs: number): void {
    this.closed = this.closed.filter(({ read }) => read.timeUs >= beforeUs);
    for (let state of this.bank) {
      while (state.parent && state.look.read.timeUs >= beforeUs) state = state.parent;
      state.parent = null;
    }
  }

  private start(look: Look): void {
    const shiftM = this.closed.at(-1)?.shiftM ?? 0;
    const mean = filled(0);
    mean[SHIFT] = shiftM;
    mean[SLOPE] = (this.sign ?? 0) * SIGNED_SLOPE.meanM - shiftM;
    const slopeSdM = this.sign ? SIGNED_SLOPE.sdM : FIRST_SLOPE_SD_M;
    const moves = (['still', 'steady'] as const).map((gait) => blindMove(look, gait, 0.5, slopeSdM));
    const root: Hypothesis = {
      mean,
      covariance: filled(0, KEPT_ROWS * SIZE),
      whole: filled(0, SIZE * SIZE),
      parent: null,
      look,
      move: moves[0],
      gait: 'still',
      weight: 1,
      correction: null,
      flipped: false,
      flipRates: FIRST_FLIP_RATES,
      noiseVariance: FIRST_NOISE_RAD ** 2,
      blindUs: -Infinity,
      rivals: null,
    };
    const candidates: Candidate[] = [];
    propose(root, moves, look, candidates);
    this.bank = select(candidates, look).bank;
    this.debts = [new Debt(look.read.timeUs), new Debt(look.read.timeUs)];
    this.allowedEcho = look.echoVariance;
  }
}
