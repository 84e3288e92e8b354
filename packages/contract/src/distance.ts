import { UsageError } from './errors';
import type { Place } from './position';

const METRES_PER_UNIT = { m: 1, cm: 0.01, mm: 0.001, ft: 0.3048, in: 0.0254 };

/** Far beyond any passive tag's range, so a larger value is a slip of the unit. */
export const MAX_DISTANCE_M = 100;
/** No place on a site's floor is farther than this from its origin, along either axis. */
export const MAX_COORDINATE_M = 10_000;

const NUMBER = String.raw`(\d+\.?\d*|\.\d+)`;
const ONE_UNIT = new RegExp(`^${NUMBER}\\s*(m|cm|mm|ft|in)?$`);
const FEET_AND_INCHES = new RegExp(`^(\\d+)\\s*ft\\s*${NUMBER}\\s*in$`);

/** NaN if the text is no length. */
export function lengthM(text: string): number {
  const tidy = text
    .trim()
    .toLowerCase()
    .replace(/["″”]|''|inch(es)?/, 'in')
    .replace(/['′’]|f(oo|ee)t/, 'ft');
  const [, feet, inches] = FEET_AND_INCHES.exec(tidy) ?? [];
  const [, count, unit = 'm'] = ONE_UNIT.exec(tidy) ?? [];
  const metres =
    feet === undefined
      ? Number(count) * METRES_PER_UNIT[unit as keyof typeof METRES_PER_UNIT]
      : Number(feet) * METRES_PER_UNIT.ft + Number(inches) * METRES_PER_UNIT.in;
  return Number(metres.toPrecision(12));
}

/** `parseDistanceM('250cm')` is 2.5. A bare number is metres. */
export function parseDistanceM(text: string): number {
  const distanceM = lengthM(text);
  if (Number.isNaN(distanceM)) {
    throw new UsageError(`${JSON.stringify(text)} is not a distance. Write it like 2.5m, 250cm, 8ft, 98in or 5ft 3in.`);
  }
  if (distanceM > MAX_DISTANCE_M) {
    throw new UsageError(`${text} is more than ${MAX_DISTANCE_M} m. A bare number is metres; add cm, ft or in.`);
  }
  return distanceM;
}

function coordinateM(text: string): number {
  const [, sign, length] = /^\s*([-−+]?)(.*)$/s.exec(text) as RegExpExecArray;
  return sign === '' || sign === '+' ? lengthM(length) : 0 - lengthM(length);
}

/** `parsePlaceM('150cm,-2')` is `[1.5, -2]`. Each half is written like a distance, and may be negative. */
export function parsePlaceM(text: string): Place {
  const halves = text.replace(/^\s*[[(](.*)[\])]\s*$/s, '$1').split(',');
  const [xM, yM] = halves.map(coordinateM);
  if (halves.length !== 2 || Number.isNaN(xM) || Number.isNaN(yM)) {
    throw new UsageError(`${JSON.stringify(text)} is not a place. Write x, a comma and y, like 1.5,2 or 3ft,8ft.`);
  }
  if (Math.max(Math.abs(xM), Math.abs(yM)) > MAX_COORDINATE_M) {
    throw new UsageError(`${text} is more than ${MAX_COORDINATE_M} m away. A bare number is metres; add cm, ft or in.`);
  }
  return [xM, yM];
}
