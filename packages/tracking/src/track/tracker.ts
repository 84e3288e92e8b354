import { PhaseFollower } from '../phase/follower';
import type { PhaseSample } from '../phase/smooth';
import { hasPhase, type LinkRead } from '../read';
import { type Sign, signOf, USUAL_SIGN } from './sign';
import type { Step } from './way';

/** What is known at one read, without a calibration. `awayM` is the displacement, or its last value while lost. */
export interface Fix extends Step {
  /** Null where the phase was lost. */
  velocityMps: number | null;
  losses: number;
}

/** Where the count of the displacement stands after some read. */
interface Tally {
  losses: number;
  isLost: boolean;
  /** The reader's shift at which the displacement is zero. */
  originM: number | undefined;
  lastHeld: PhaseSample | undefined;
}

/** A read without phase adds nothing while reads with phase keep coming. */
const PHASE_GAP_US = 1e6;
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
function count(tally: Tally, sample: PhaseSample, held: boolean): void {
  tally.originM ??= sample.shiftM;
  if (!held && !tally.isLost) tally.losses++;
  if (held && tally.isLost && tally.lastHeld) tally.originM -= unseenM(tally.lastHeld, sample);
  tally.isLost = !held;
  if (held) tally.lastHeld = sample;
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
  private settled: Tally = { losses: 0, isLost: false, originM: undefined, lastHeld: undefined };

  /** `sign` is whether the reader's phase rises or falls with distance. It is learned if absent. */
  constructor(private sign?: Sign) {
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

  private fixesBefore(beforeUs: number, tally: Tally, isFinal: boolean): Fix[] {
    const samples = this.follower.samples();
    const sign = this.sign ?? signOf(samples) ?? USUAL_SIGN;
    const fixes: Fix[] = [];
    for (const [i, sample] of samples.entries()) {
      const { read, slopeVariance } = sample;
      if (read.timeUs >= beforeUs) break;
      // The first read of all has no read before it to be held from.
      const held = sample.held || (tally.originM === undefined && samples[i + 1]?.held === true);
      count(tally, sample, held);
      const moving = held && sample.moving;
      // A displacement that has been given out must keep its direction.
      if (moving && isFinal) this.sign = sign;
      fixes.push({
        read,
        moving,
        awayM: sign * ((tally.lastHeld ?? sample).shiftM - Number(tally.originM)),
        slopeM: held ? sign * sample.slopeM : null,
        slopeVariance,
        velocityMps: held ? sign * sample.rateMps : null,
        losses: tally.losses,
      });
    }
    if (this.phaseless.length === 0) return fixes;
    const lost = { moving: false, awayM: 0, slopeM: null, slopeVariance: 0, velocityMps: null, losses: tally.losses };
    for (const read of this.phaseless) if (read.timeUs < beforeUs) fixes.push({ read, ...lost });
    return fixes.sort((a, b) => a.read.timeUs - b.read.timeUs);
  }
}
