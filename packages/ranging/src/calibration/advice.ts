/** What to tell the user about a calibration. */
import type { Score, UntaughtKind } from '@tagrange/contract';
import type { AntennaSettings } from '../scan';
import { best, round } from '../statistics';
import type { CalibrationModel } from './model';

const ENOUGH_DISTANCES = 5;
const FIRST_REACH_M = 4;

/** An antenna's warnings name no more kinds than this. */
const NAMED_KINDS = 3;
const MANY_TAGS = 10;

/** The curves hold a little way past the last point. */
function fallsShort(farthestM: number, reachM: number): boolean {
  return reachM > 1.1 * farthestM + 0.2;
}

/** Reach as far as is needed first, then fill the widest gap, counting the one down to half a metre. */
export function nextDistanceM(distances: readonly number[], reachM: number | null): number {
  const sorted = [...new Set(distances)].sort((a, b) => a - b);
  const [nearest, farthest] = [sorted[0], sorted[sorted.length - 1]];
  if (reachM !== null && fallsShort(farthest, reachM)) return round(reachM, 1);
  if (sorted.length === 1 && reachM === null) return farthest < FIRST_REACH_M / 2 + 0.5 ? round(farthest + 2, 1) : 1;
  const gaps = sorted.slice(1).map((high, i) => ({ at: (sorted[i] + high) / 2, benefit: (high - sorted[i]) / 2 }));
  const outward =
    reachM === null && sorted.length < ENOUGH_DISTANCES && farthest < FIRST_REACH_M
      ? [{ at: farthest + 1, benefit: 1 }]
      : [];
  const choice = best([...gaps, { at: 0.5, benefit: nearest - 0.5 }, ...outward], ({ benefit }) => benefit);
  return round(choice.at, choice.benefit < 0.2 ? 2 : 1);
}

export function adviceOn(
  model: CalibrationModel,
  distances: number,
  validation: Score | null,
  settings: AntennaSettings,
): string[] {
  const warnings: string[] = [];
  if (distances < ENOUGH_DISTANCES) {
    warnings.push(
      `Only ${distances} ${distances === 1 ? 'distance is' : 'distances are'} measured. Five or more give narrower intervals.`,
    );
  }
  if (validation && validation.coverage95 !== null) {
    const { scans, coverage95 } = validation;
    // Two standard errors of a binomial share below 95%.
    if (coverage95 < 0.95 - 2 * Math.sqrt((0.95 * 0.05) / scans) - 0.5 / scans) {
      const share = Math.round(100 * coverage95);
      warnings.push(
        `The 95% intervals held only ${share}% of the measured distances. Check the points, and measure more.`,
      );
    }
  }
  if (!model.radio.joint)
    warnings.push('The reads carry no RSSI. Turn it on in the reader: it tells echoes from distance.');
  if (settings.fixedPath && model.combs.length === 0) {
    warnings.push(
      'fixedPath is set, but the carrier phase did not help in validation, so it is unused. Measure points closer together.',
    );
  }
  return warnings;
}

/** The measurements that would narrow many intervals. */
export function adviceOnNeeds(
  farthestM: number,
  reachM: number | null,
  untaught: readonly UntaughtKind[],
  kindless: number,
): string[] {
  const warnings = untaught
    .slice(0, NAMED_KINDS)
    .map(
      ({ kind, tags, epc }) =>
        `${tags} tags are of the kind "${kind}", which has not been measured. ` +
        `One scan narrows all their intervals: "tagrange calibrate ${epc} --distance D".`,
    );
  if (kindless >= MANY_TAGS) {
    warnings.push(
      `${kindless} tags belong to no kind, so their intervals are wide. List their kinds in the config, under "kinds", ` +
        'and measure one tag of each.',
    );
  }
  if (reachM !== null && fallsShort(farthestM, reachM)) {
    warnings.unshift(
      `Tags can be ${reachM.toFixed(1)} m away, but the farthest point is at ${farthestM} m, so distances beyond it are ` +
        `extrapolated. Measure near ${reachM.toFixed(1)} m, or set the antenna's reachM to the range that you need.`,
    );
  }
  return warnings;
}
