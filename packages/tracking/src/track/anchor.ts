/** Ties a stretch, whose displacements are known to a centimetre, to a distance. */
import type { Posterior } from '@tagrange/contract';
import { runsOf } from '../runs';
import { densityOf, type LogDensity, posteriorOf } from './density';
import type { Ruler } from './ruler';
import { type Step, wayDensity } from './way';

const SHORTEST_REST_US = 3e6;
const MOST_RESTS = 6;
/** Less travel than this meets no new echoes. */
export const SAME_PLACE_M = 0.05;
/** Places share the tag's offsets and the calibration's faults, so their errors are correlated by about this much. */
const CORRELATION = 0.6;

/** The longest rests, one to a place. */
function restsOf(steps: readonly Step[]): Step[][] {
  const rests = runsOf(steps, (before, step) => before.moving !== step.moving);
  const lengthUs = (rest: Step[]): number => rest[rest.length - 1].read.timeUs - rest[0].read.timeUs;
  const long = rests.filter((rest) => !rest[0].moving && lengthUs(rest) >= SHORTEST_REST_US);
  long.sort((a, b) => lengthUs(b) - lengthUs(a));
  const isNew = (rest: Step[], index: number): boolean =>
    long.slice(0, index).every((other) => Math.abs(other[0].awayM - rest[0].awayM) >= SAME_PLACE_M);
  return long.filter(isNew).slice(0, MOST_RESTS);
}

function restDensities(steps: readonly Step[], ruler: Ruler): LogDensity[] {
  return restsOf(steps).flatMap((rest) => {
    const posterior = ruler.rangeRest?.(rest.map(({ read }) => read));
    return posterior ? densityOf(posterior, rest[rest.length >> 1].awayM) : [];
  });
}

export function spanOf(steps: readonly Step[]): { nearestM: number; spanM: number } {
  let [nearestM, farthestM] = [Infinity, -Infinity];
  for (const { awayM } of steps) [nearestM, farthestM] = [Math.min(nearestM, awayM), Math.max(farthestM, awayM)];
  return { nearestM, spanM: farthestM - nearestM };
}

/** What each rest, and the way between them, say of the distance at which `awayM` is zero. */
export function evidenceOf(steps: readonly Step[], ruler: Ruler): LogDensity[] {
  const { spanM } = spanOf(steps);
  const rests = restDensities(steps, ruler);
  return rests.length > 0 && spanM < SAME_PLACE_M ? rests : [...rests, wayDensity(steps, spanM, ruler)];
}

export function pool(parts: readonly LogDensity[], lowM: number, highM: number): Posterior {
  const power = 1 / (1 + (parts.length - 1) * CORRELATION);
  return posteriorOf((atM, widthM) => power * parts.reduce((sum, part) => sum + part(atM, widthM), 0), lowM, highM);
}

/** The distance at which the steps' `awayM` is zero. Null if the steps carry neither phase nor level. */
export function anchor(steps: readonly Step[], ruler: Ruler): Posterior | null {
  if (steps.every(({ slopeM, read }) => slopeM === null && read.rssiDbm === null)) return null;
  const { nearestM } = spanOf(steps);
  return pool(evidenceOf(steps, ruler), -nearestM, ruler.limitM - nearestM);
}
