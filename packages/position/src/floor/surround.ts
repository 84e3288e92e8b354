import type { Place, Position } from '@tagrange/contract';
import { type Zone, zoneProbabilities } from '../zones/zones';
import { rounded } from './places';

const SEEDS = 100;
const GOLDEN_ANGLE_RAD = Math.PI * (3 - Math.sqrt(5));

/** The region and the zones of a place that is known to within a circle. */
export function surroundPlace(
  [xM, yM]: Place,
  radius95M: number,
  zones: readonly Zone[],
): Pick<Position, 'regionM' | 'zones'> {
  const at = (radiusM: number, angleRad: number): Place => [
    rounded(xM + radiusM * Math.cos(angleRad)),
    rounded(yM + radiusM * Math.sin(angleRad)),
  ];
  // A sunflower's spiral, spaced so that each seed holds an equal share of a normal.
  const cells = Array.from({ length: SEEDS }, (_, i) => {
    const [x, y] = at(radius95M * Math.sqrt(Math.log(1 - (i + 0.5) / SEEDS) / Math.log(0.05)), i * GOLDEN_ANGLE_RAD);
    return { column: i, row: 0, xM: x, yM: y, mass: 1 / SEEDS };
  });
  const outline = Array.from({ length: 25 }, (_, i) => at(radius95M, (i * Math.PI) / 12));
  return { regionM: [outline], zones: zoneProbabilities(cells, zones) };
}
