import type { Passage, TrackPoint } from '@tagrange/contract';
import { mendStraddlers } from '@tagrange/ranging';
import { hasPhase, type LinkRead } from '../read';
import { PassageJudge } from './passage';
import { pointsOf } from './points';
import { restsIn } from './rests';
import type { Ruler } from './ruler';
import type { Sign } from './sign';
import { type Fix, Tracker } from './tracker';

/** The filter's history is freed this often, apart from the last few seconds, which later reads may yet change. */
const SETTLING_US = { every: 20e6, lag: 5e6 };
/** A long run is tied to the calibration afresh this often, as its scans are. */
const WINDOW_US = 120e6;

/** A fix for each read of one run, given the reads after it too. */
export function fixesOf(reads: readonly LinkRead[], sign?: Sign): Fix[] {
  const tracker = new Tracker(sign, restsIn(reads));
  const parts: Fix[][] = [];
  let settledUs = reads[0]?.timeUs;
  for (const read of reads.every(hasPhase) ? mendStraddlers(reads) : reads) {
    tracker.add(read);
    if (read.timeUs - settledUs < SETTLING_US.every + SETTLING_US.lag) continue;
    settledUs = read.timeUs - SETTLING_US.lag;
    parts.push(tracker.settle(settledUs));
  }
  return [...parts, tracker.fixes()].flat();
}

/** The time of the first read of the rest that the fixes end in. Null unless the phase shows the tag at rest now. */
function restStartUs(fixes: readonly Fix[]): number | null {
  const restless = fixes.findLastIndex(({ moving, velocityMps }) => moving || velocityMps === null);
  return fixes[restless + 1]?.read.timeUs ?? null;
}

/** The track of one run of a link's reads, in time order: `trackOf(reads, null).points` needs no calibration. */
export function trackOf(
  reads: readonly LinkRead[],
  ruler: Ruler | null,
  sign?: Sign,
): { passage: Passage | null; points: TrackPoint[]; restStartUs: number | null } {
  const fixes = fixesOf(reads, sign);
  const lengthUs = reads[reads.length - 1].timeUs - reads[0].timeUs + 1;
  const windows: Fix[][] = Array.from({ length: Math.ceil(lengthUs / WINDOW_US) }, () => []);
  for (const fix of fixes)
    windows[Math.floor((windows.length * (fix.read.timeUs - reads[0].timeUs)) / lengthUs)].push(fix);
  return {
    passage: new PassageJudge().add(fixes).passage(),
    points: windows.flatMap((window) => pointsOf(window, ruler)),
    restStartUs: restStartUs(fixes),
  };
}
