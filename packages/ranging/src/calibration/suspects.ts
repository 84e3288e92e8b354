/** Finds groups that the others contradict, which most often means a mistyped distance. */
import { discrepancy, slopeGap } from '../distance/likelihood';
import { identityOf } from '../kinds/identity';
import type { Kind } from '../kinds/kind-of';
import { best } from '../statistics';
import { type CurvePoint, Curves } from './curves';
import { curvePointsOf, type PointGroup } from './points';

/** Two groups that disagree cannot say which is wrong. */
const MIN_GROUPS = 3;
const MAX_SLOPE_GAP = 4;
const MAX_DISCREPANCY = 30;

/** Above 1 if the point is too far from curves that were fitted without it. */
function surprise(point: CurvePoint, curves: Curves, kinds?: readonly Kind[]): number {
  const seen = curves.scattered(point);
  const expected = curves.at(point.distanceM, point.epc === null ? null : identityOf(point.epc, kinds));
  return Math.max(
    slopeGap(seen, expected) / MAX_SLOPE_GAP,
    Math.sqrt(discrepancy(seen, expected).squared / MAX_DISCREPANCY),
  );
}

/** At most a third of the groups: past that, it is the calibration that is wrong. */
export function suspectsAmong(groups: readonly PointGroup[], kinds?: readonly Kind[]): PointGroup[] {
  const view = curvePointsOf(groups, 'echo').length === groups.length ? 'echo' : 'phase';
  const points = curvePointsOf(groups, view);
  const without = (among: readonly CurvePoint[], point: CurvePoint): CurvePoint[] =>
    among.filter((other) => other !== point);
  // Wrong groups inflate the scatter and so hide one another. The worst few are set aside together, then each is
  // judged by the rest.
  let core = points;
  while (core.length >= MIN_GROUPS && core.length - 1 >= (2 * points.length) / 3) {
    const among = core;
    const scored = among.map((point) => ({
      point,
      score: surprise(point, new Curves({ points: without(among, point), kinds }, Curves.typical), kinds),
    }));
    const worst = best(scored, ({ score }) => score);
    if (worst.score < 0.8) break;
    core = without(core, worst.point);
  }
  if (core === points) return [];
  // A harsh room's own tails were set aside too, so groups that fit return before the rest are judged again.
  for (let before = 0; before !== core.length; ) {
    before = core.length;
    const [curves, trusted] = [Curves.learn({ points: core, kinds }), core];
    core = points.filter((point) => trusted.includes(point) || surprise(point, curves, kinds) < 1);
  }
  return groups.filter((_, i) => !core.includes(points[i]));
}
