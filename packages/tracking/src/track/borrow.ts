/** Where the phase was held through a move, what was learned before it tells the distance after it. */
import type { Interval, Posterior } from '@tagrange/contract';
import type { LinkRead } from '../read';
import { millimetres } from '../rounding';
import { evidenceOf, pool, SAME_PLACE_M, spanOf } from './anchor';
import { densityOf, intervalOf, type LogDensity, quantile } from './density';
import { stretchesOf } from './points';
import type { Ruler } from './ruler';
import type { Sign } from './sign';
import { fixesOf } from './track';

/** Evidence about one place, from the others that the tag came by. */
export type Borrowed = readonly LogDensity[];

/** What reads that end at rest say of that last place, apart from the rest itself. Empty if no move was held. */
export function borrow(reads: readonly LinkRead[], ruler: Ruler, sign?: Sign): Borrowed {
  const stretch = stretchesOf(fixesOf(reads, sign)).at(-1) ?? [];
  const last = stretch.at(-1);
  if (!last || last.moving) return [];
  const way = stretch
    .slice(0, stretch.findLastIndex(({ moving }) => moving) + 1)
    .map((fix) => ({ ...fix, awayM: fix.awayM - last.awayM }));
  if (way.length === 0 || spanOf(way).spanM < SAME_PLACE_M) return [];
  return evidenceOf(way, ruler);
}

/** A scan's own posterior, joined with what was borrowed. */
export function withBorrowed(
  own: Posterior,
  borrowed: Borrowed,
  ruler: Ruler,
): { distanceM: number; intervalM: Interval; posterior: Posterior } {
  const posterior = pool([densityOf(own, 0), ...borrowed], 0, ruler.limitM);
  const [lowM, highM] = intervalOf(posterior).map(millimetres);
  const mass = posterior.mass.map((part) => Number(part.toPrecision(4)));
  return {
    distanceM: millimetres(quantile(posterior, 0.5)),
    intervalM: [lowM, highM],
    posterior: { ...posterior, mass },
  };
}
