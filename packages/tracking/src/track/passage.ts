import type { Passage } from '@tagrange/contract';
import type { Fix } from './tracker';

/** The least change that counts as a leg of the way. A change under `share` of the whole way is only a wobble. */
const LEG = { distanceM: 0.05, levelDb: 7, share: 0.25 };
/** With less of the phase held, the level tells more. */
const HELD_SHARE = 0.7;
const LEVEL_SPAN_US = 1e6;

/** Null if the values, which rise with distance, never change by `least`. */
function passageAlong(values: readonly number[], least: number): Passage | null {
  const span = values.reduce((a, b) => Math.max(a, b), -Infinity) - values.reduce((a, b) => Math.min(a, b), Infinity);
  const leg = Math.max(least, LEG.share * span);
  let [low, high] = [values[0], values[0]];
  let passage: Passage | null = null;
  for (const value of values) {
    [low, high] = [Math.min(low, value), Math.max(high, value)];
    if (passage !== 'approached' && high - value >= leg) [passage, low] = ['approached', value];
    else if (passage !== 'passed' && passage !== 'went-away' && value - low >= leg) {
      passage = passage === null ? 'went-away' : 'passed';
      high = value;
    }
  }
  return passage;
}

/** Gathers a run's fixes, in little memory, to say how the tag went by the antenna. */
export class PassageJudge {
  private readonly travelM: number[] = [0];
  private readonly seconds = new Map<number, { totalDb: number; reads: number }>();
  private second = 0;
  private sumM = 0;
  private last: Fix | undefined;
  private fixes = 0;
  private held = 0;

  add(fixes: readonly Fix[]): this {
    for (const fix of fixes) {
      const { last } = this;
      this.last = fix;
      this.fixes++;
      if (fix.velocityMps !== null || fix.resting) this.held++;
      if (fix.moving && last && last.velocityMps !== null) {
        this.sumM += fix.awayM - last.awayM;
        this.travelM.push(this.sumM);
      }
      if (fix.read.rssiDbm === null) continue;
      // A rest has one level, however much its channels differ.
      if (!(fix.resting && last?.resting)) this.second = Math.floor(fix.read.timeUs / LEVEL_SPAN_US);
      const key = this.second;
      const { totalDb = 0, reads = 0 } = this.seconds.get(key) ?? {};
      this.seconds.set(key, { totalDb: totalDb + fix.read.rssiDbm, reads: reads + 1 });
    }
    return this;
  }

  passage(): Passage | null {
    const byPhase = passageAlong(this.travelM, LEG.distanceM);
    if (byPhase && this.held >= HELD_SHARE * this.fixes) return byPhase;
    if (!byPhase && this.held === this.fixes) return 'stayed';
    // One channel may lie in a fade, so each second is averaged with its neighbours.
    const seconds = [...this.seconds.values()];
    const lossesDb = seconds.map((_, i) => {
      const near = seconds.slice(Math.max(0, i - 1), i + 2);
      return -near.reduce((sum, one) => sum + one.totalDb / one.reads, 0) / near.length;
    });
    return passageAlong(lossesDb, LEG.levelDb);
  }
}
