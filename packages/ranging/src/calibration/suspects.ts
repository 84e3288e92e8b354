/** Finds stops that the others contradict, which most often means a mistyped distance. */
import { discrepancy, slopeGap } from '../distance/likelihood';
import { best } from '../statistics';
import { Curves, type Spot } from './curves';
import { type Stop, spotsOf } from './samples';

/** Two stops that disagree cannot say which is wrong. */
const MIN_STOPS = 3;
const MAX_SLOPE_GAP = 4;
const MAX_DISCREPANCY = 30;

/** Above 1 if the spot is too far from curves that were fitted without it. */
function surprise(spot: Spot, curves: Curves): number {
  const [seen, expected] = [curves.scattered(spot), curves.at(spot.distanceM, spot.epc)];
  return Math.max(
    slopeGap(seen, expected) / MAX_SLOPE_GAP,
    Math.sqrt(discrepancy(seen, expected).squared / MAX_DISCREPANCY),
  );
}

/** At most a third of the stops: past that, it is the calibration that is wrong. */
export function suspectsAmong(stops: readonly Stop[]): Stop[] {
  const view = spotsOf(stops, 'echo').length === stops.length ? 'echo' : 'phase';
  const spots = spotsOf(stops, view);
  const without = (among: readonly Spot[], spot: Spot): Spot[] => among.filter((other) => other !== spot);
  // Wrong stops inflate the scatter and so hide one another. The worst few are set aside together, then each is
  // judged by the rest.
  let core = spots;
  while (core.length >= MIN_STOPS && core.length - 1 >= (2 * spots.length) / 3) {
    const among = core;
    const scored = among.map((spot) => ({
      spot,
      score: surprise(spot, new Curves(without(among, spot), Curves.typical)),
    }));
    const worst = best(scored, ({ score }) => score);
    if (worst.score < 0.8) break;
    core = without(core, worst.spot);
  }
  if (core === spots) return [];
  // A harsh room's own tails were set aside too, so stops that fit return before the rest are judged again.
  for (let before = 0; before !== core.length; ) {
    before = core.length;
    const [curves, trusted] = [Curves.learn(core), core];
    core = spots.filter((spot) => trusted.includes(spot) || surprise(spot, curves) < 1);
  }
  return stops.filter((_, i) => !core.includes(spots[i]));
}
