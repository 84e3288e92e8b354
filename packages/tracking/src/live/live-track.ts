import type { Passage, TrackPoint } from '@tagrange/contract';
import type { LinkRead } from '../read';
import { PassageJudge } from '../track/passage';
import { type Origin, originOf, pointOf, stretchesOf } from '../track/points';
import type { Ruler } from '../track/ruler';
import type { Sign } from '../track/sign';
import { type Fix, Tracker } from '../track/tracker';

/** A live tag is judged by this much of its past. */
export const WINDOW_US = 10e6;
/** Later reads can still change a fix that is younger than this. */
const LAG_US = 1.5e6;
const SETTLE_US = 1e6;
/** The tie to the calibration changes slowly, and is dear. */
const ANCHOR_US = 1e6;
const JUDGE_US = 500_000;

/** One link's track as its reads arrive. */
export class LiveTrack {
  /** Those of the window, as of the last `add`. */
  fixes: Fix[] = [];
  private settled: Fix[] = [];
  private judged: { timeUs: number; passage: Passage | null } | undefined;
  private readonly tracker: Tracker;
  private anchored: { timeUs: number; losses: number; isLost: boolean; origin: Origin | null } | undefined;

  constructor(readonly sign: Sign | undefined) {
    this.tracker = new Tracker(sign);
  }

  /** Whether the phase has shown the tag at rest for this long, up to its newest read. */
  hasRested(forUs: number): boolean {
    const { fixes } = this;
    const restless = fixes.findLast(({ moving, velocityMps }) => moving || velocityMps === null) ?? fixes[0];
    return fixes.length > 0 && fixes[fixes.length - 1].read.timeUs - restless.read.timeUs >= forUs;
  }

  /** Reads must come in time order, and there must be some. */
  add(reads: readonly LinkRead[]): void {
    for (const read of reads) this.tracker.add(read);
    const nowUs = reads[reads.length - 1].timeUs;
    const firstOpenUs = this.fixes[this.settled.length]?.read.timeUs ?? reads[0].timeUs;
    if (nowUs - firstOpenUs > LAG_US + SETTLE_US) {
      this.settled = [...this.settled, ...this.tracker.settle(nowUs - LAG_US)].filter(
        ({ read }) => read.timeUs > nowUs - WINDOW_US,
      );
    }
    this.fixes = this.settled.concat(this.tracker.fixes());
  }

  movedSince(timeUs: number): boolean {
    const last = this.fixes.findLast(({ moving }) => moving);
    return last !== undefined && last.read.timeUs >= timeUs;
  }

  newest(ruler: Ruler | null): TrackPoint {
    const fix = this.fixes[this.fixes.length - 1];
    const { timeUs } = fix.read;
    const [isLost, { losses }] = [fix.velocityMps === null, fix];
    const { anchored: known } = this;
    const holds = known && timeUs - known.timeUs < ANCHOR_US && known.losses === losses && known.isLost === isLost;
    this.anchored = holds
      ? known
      : { timeUs, losses, isLost, origin: originOf(stretchesOf(this.fixes).at(-1) ?? [], ruler) };
    return pointOf(fix, this.anchored.origin);
  }

  passage(): Passage | null {
    const { timeUs } = this.fixes[this.fixes.length - 1].read;
    if (!this.judged || timeUs - this.judged.timeUs >= JUDGE_US)
      this.judged = { timeUs, passage: new PassageJudge().add(this.fixes).passage() };
    return this.judged.passage;
  }
}
