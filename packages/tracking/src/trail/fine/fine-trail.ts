/** Where several antennas hold the phase, their displacements sharpen a rough trail, by iterated Kalman smoothing. */
import type { Scene } from '../scene';
import type { Waypoint } from '../waypoint';
import { RATE_X, RATE_Y, X, Y } from './filter';
import { pass } from './pass';

/** Part steps keep the passes from swinging about the answer. */
const STEP = 0.7;
const SETTLED_M = 0.003;
const SLOWEST_MPS = 0.02;
const DENSE_SHARE = { toStart: 0.6, toStay: 0.4 };

/** Whether the tag moved, with two antennas holding its phase for most of the time. */
export function isDense({ moments }: Scene, wasDense: boolean = false): boolean {
  const held = moments.filter(({ hearings }) => hearings.filter(({ phase }) => phase).length >= 2);
  return (
    held.length >= DENSE_SHARE[wasDense ? 'toStay' : 'toStart'] * moments.length &&
    held.some(({ pace }) => pace === 'moving')
  );
}

/** The guide's state at each moment. It coasts for a little beyond its ends. */
function pathAlong(guide: readonly Waypoint[], { moments }: Scene): number[][] {
  return moments.map(({ timeUs }) => {
    const {
      positionM,
      velocityMps,
      timeUs: knownUs,
    } = guide.findLast((waypoint) => waypoint.timeUs <= timeUs) ?? guide[0];
    const aheadS = Math.max(-1, Math.min(1, (timeUs - knownUs) / 1e6));
    return [positionM[0] + aheadS * velocityMps[0], positionM[1] + aheadS * velocityMps[1], ...velocityMps];
  });
}

/** One waypoint for each moment. The guide is a rough trail, or the fine one of a moment ago.
 * Without `withSpread`, which is dear, a waypoint's covariance ignores the moments after it. */
export function fineTrail(scene: Scene, guide: readonly Waypoint[], passes: number, withSpread: boolean): Waypoint[] {
  let path = pathAlong(guide, scene);
  for (let left = passes - 1; left > 0; left--) {
    const next = pass(scene, path).smooth(false);
    const movedM = Math.max(...next.map(({ state }, i) => Math.hypot(state[X] - path[i][X], state[Y] - path[i][Y])));
    path = path.map((state, i) => state.map((was, part) => was + STEP * (next[i].state[part] - was)));
    if (movedM < SETTLED_M) break;
  }
  return pass(scene, path)
    .smooth(withSpread)
    .map(({ state, covariance }, i) => ({
      timeUs: scene.moments[i].timeUs,
      positionM: [state[X], state[Y]],
      velocityMps: [state[RATE_X], state[RATE_Y]],
      covariance,
      moving: Math.hypot(state[RATE_X], state[RATE_Y]) > SLOWEST_MPS,
    }));
}
