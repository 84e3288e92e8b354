import { UsageError } from './errors';

const METRES_PER_UNIT = { m: 1, cm: 0.01, mm: 0.001, ft: 0.3048, in: 0.0254 };

/** Far beyond any passive tag's range, so a larger value is a slip of the unit. */
export const MAX_DISTANCE_M = 100;

/** `parseDistanceM('250cm')` is 2.5. A bare number is metres. */
export function parseDistanceM(text: string): number {
  const match = /^(\d+\.?\d*|\.\d+)\s*(m|cm|mm|ft|in)?$/.exec(text.trim().toLowerCase());
  if (!match)
    throw new UsageError(`${JSON.stringify(text)} is not a distance. Write it like 2.5m, 250cm, 8ft or 98in.`);
  const unit = (match[2] ?? 'm') as keyof typeof METRES_PER_UNIT;
  const distanceM = Number((Number(match[1]) * METRES_PER_UNIT[unit]).toPrecision(12));
  if (distanceM > MAX_DISTANCE_M) {
    throw new UsageError(`${text} is more than ${MAX_DISTANCE_M} m. A bare number is metres; add cm, ft or in.`);
  }
  return distanceM;
}
