import { PhaseFollower } from '../phase/follower';
import type { PhaseSample } from '../phase/smooth';
import { hasPhase, type LinkRead } from '../read';
import { runsOf } from '../runs';
import type { Rest } from './rests';
import { type Sign, signOf, USUAL_SIGN } from './sign';
import type { Step } from './way';

/** What is known at one read, without a calibration. `awayM` is the displacement, or its last value while lost. */
export interface Fix extends Step {
  /** Null where the phase was lost. */
  velocityMps: number | null;
  losses: number;
  /** Revisited channels show the tag at rest, whether or not the phase was held. */
  resting: boolean;
}

/** Where the count of the displacement stands after some read. */
interface Tally {
  losses: number;
  isLost: boolean;
  /** When the newest loss began. */
  lostUs: number;
  /** The reader's shift at which the displacement is zero. */
  originM: number | undefined;
  lastHeld: PhaseSample | undefined;
  /** Whether the tag may have moved since that one. */
  mayHaveMoved: boolean;
  /** The usual time between reads that were held. The slope of sparse ones is too often an alias to go by. */
  spacingUs: number;
}

/** A read without phase adds nothing while reads with phase keep coming. */
const PHASE_GAP_US = 1e6;
/** Reads that are this close together, on average, follow a move beyond doubt. */
const DENSE_US = 100_000;
/** Over a longer loss among sparse reads, the turns that were counted are worse than no guess at all. */
const LONG_LOSS_US = 1.5e6;
const REMEMBERED_READS = 30;
/** A slope that is known this well can carry the displacement over a loss. */
const BRIDGE = { sdM: 0.7, leastM: 0.15, fastestMps: 3 };

/** How much further the tag went during a loss than the turns that were counted, if the change of slope shows it. */
function unseenM(before: PhaseSample, after: PhaseSample): number {
  const offM = after.slopeM - before.slopeM - (after.shiftM - before.shiftM);
  const reachM = (BRIDGE.fastestMps * (after.read.timeUs - before.read.timeUs)) / 1e6;
  const isKnown = Math.max(before.slopeVariance, after.slopeVariance) < BRIDGE.sdM ** 2;
  return isKnown && Math.abs(offM) > BRIDGE.leastM && Math.abs(offM) < reachM ? offM : 0;
}

/** Counts on by one sample. */
function count(tally: Tally, sample: PhaseSample, held: boolean, resting: boolean): void {
  const { lastHeld } = tally;
  tally.originM ??= sample.shiftM;
  tally.mayHaveMoved ||= !resting;
  if (!held && !tally.isLost) [tally.losses, tally.lostUs] = [tally.losses + 1, (lastHeld ?? sample).read.timeUs];
  if (held && tally.isLost) {
    const isSparse = tally.spacingUs >= DENSE_US;
    const isLong = sample.read.timeUs - tally.lostUs > LONG_LOSS_US;
    if (!tally.mayHaveMoved || (isSparse && isLong))
      tally.originM += sample.shiftM - (lastHeld?.shiftM ?? tally.originM);
    else if (lastHeld && !isSparse) tally.originM -= unseenM(lastHeld, sample);
  }
  if (held && !tally.isLost && lastHeld)
    tally.spacingUs += (sample.read.timeUs - lastHeld.read.timeUs - tally.spacingUs) / REMEMBERED_READS;
  tally.isLost = !held;
  if (held) [tally.lastHeld, tally.mayHaveMoved] = [sample, false];
}

/** A move by whole half turns leaves the phase as it was, so one that dense reads have followed outranks a rest. */
function followedMoves(samples: readonly PhaseSample[]): Set<PhaseSample> {
  const isMove = ({ held, moving }: PhaseSample): boolean => held && moving;
  const isFollowed = (run: PhaseSample[]): boolean =>
    isMove(run[0]) && run[run.length - 1].read.timeUs - run[0].read.timeUs < DENSE_US * (run.length - 1);
  return new Set(
    runsOf(samples, (before, sample) => isMove(before) !== isMove(sample))
      .filter(isFollowed)
      .flat(),
  );
}

/**
 * Follows one run of a link's reads.
 *
 *     const tracker = new Tracker();
 *     for (const read of reads) tracker.add(read);
 *     tracker.fixes().at(-1)?.velocityMps;
 */
export class Tracker {
  private readonly follower: PhaseFollower;
  private phaseless: LinkRead[] = [];
  private lastPhaseUs = -Infinity;
  private settled: Tally = {
    losses: 0,
    isLost: false,
    lostUs: 0,
    originM: undefined,
    lastHeld: undefined,
    mayHaveMoved: false,
    spacingUs: 2 * DENSE_US,
  };

  /** `sign` is whether the reader's phase rises or falls with distance. It is learned if absent. */
  constructor(
    private sign?: Sign,
    private readonly rests: readonly Rest[] = [],
  ) {
    this.follower = new PhaseFollower(sign);
  }

  /** Reads must come in time order. */
  add(read: LinkRead): void {
    if (hasPhase(read)) {
      this.follower.add(read);
      this.lastPhaseUs = read.timeUs;
    } else if (read.timeUs - this.lastPhaseUs > PHASE_GAP_US) this.phaseless.push(read);
  }

  /** The reads that are not yet settled, each given all the reads so far. */
  fixes(): Fix[] {
    return this.fixesBefore(Infinity, { ...this.settled }, false);
  }

  /** Gives the fixes before a time their last form, and frees their memory. */
  settle(beforeUs: number): Fix[] {
    const fixes = this.fixesBefore(beforeUs, this.settled, true);
    this.follower.forget(beforeUs);
    this.phaseless = this.phaseless.filter(({ timeUs }) => timeUs >= beforeUs);
    return fixes;
  }

  private isResting({ timeUs }: LinkRead): boolean {
    return this.rests.filter(({ fromUs, toUs }) => timeUs >= fromUs && timeUs <= toUs).length === 1;
  }

  private fixesBefore(beforeUs: number, tally: Tally, isFinal: boolean): Fix[] {
    const samples = this.follower.samples();
    const sign = this.sign ?? signOf(samples) ?? USUAL_SIGN;
    const followed = followedMoves(this.rests.length > 0 ? samples : []);
    const fixes: Fix[] = [];
    for (const [i, sample] of samples.entries()) {
      const { read, slopeVariance } = sample;
      if (read.timeUs >= beforeUs) break;
      // The first read of all has no read before it to be held from.
      const isCounted = sample.held || (tally.originM === undefined && samples[i + 1]?.held === true);
      const resting = this.isResting(read) && !followed.has(sample);
      const held = isCounted && !(resting && sample.moving);
      count(tally, sample, held, resting);
      const moving = held && sample.moving;
      // A displacement that has been given out must keep its direction.
      if (moving && isFinal) this.sign = sign;
      fixes.push({
        read,
        moving,
        awayM: tally.lastHeld ? sign * (tally.lastHeld.shiftM - Number(tally.originM)) : 0,
        slopeM: held ? sign * sample.slopeM : null,
        slopeVariance,
        velocityMps: held ? sign * sample.rateMps : null,
        losses: tally.losses,
        resting,
      });
    }
    if (this.phaseless.length === 0) return fixes;
    const lost = { moving: false, awayM: 0, slopeM: null, slopeVariance: 0, velocityMps: null, losses: tally.losses };
    for (const read of this.phaseless)
      if (read.timeUs < beforeUs) fixes.push({ read, ...lost, resting: this.isResting(read) });
    return fixes.sort((a, b) => a.read.timeUs - b.read.timeUs);
  }
}
