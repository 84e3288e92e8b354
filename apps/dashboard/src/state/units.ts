import { type Interval, type Place, parseDistanceM } from '@tagrange/contract';
import { stored } from './stored';

const METRES_PER_FOOT = 0.3048;

export const unit = stored<'m' | 'ft'>('unit', 'm');

export function inUnit(lengthM: number): number {
  return unit.value === 'ft' ? lengthM / METRES_PER_FOOT : lengthM;
}

/** One more digit where an interval is so narrow that its ends would look the same. */
export function digitsFor([lowM, highM]: Interval): number {
  return (unit.value === 'ft' ? 1 : 2) + (highM - lowM < 0.1 ? 1 : 0);
}

export function formatLength(lengthM: number, digits = unit.value === 'ft' && lengthM >= 0.3 ? 1 : 2): string {
  return `${inUnit(lengthM).toFixed(digits)}\u00a0${unit.value}`;
}

export function formatInterval(intervalM: Interval): string {
  const digits = digitsFor(intervalM);
  return `${inUnit(intervalM[0]).toFixed(digits)}–${formatLength(intervalM[1], digits)}`;
}

export function formatPlace([xM, yM]: Place): string {
  return `${inUnit(xM).toFixed(1)}, ${formatLength(yM, 1)}`;
}

/** A measured distance as the user would type it, with no padding zeros. */
export function typedLength(lengthM: number): string {
  return String(Number(inUnit(lengthM).toFixed(3)));
}

/** A bare number is in the unit on show, and a decimal comma is accepted, as some phone keypads have no point. */
export function parseLengthM(text: string): number {
  const plain = text.trim().replace(',', '.');
  return parseDistanceM(/^(\d+\.?\d*|\.\d+)$/.test(plain) ? `${plain}${unit.value}` : plain);
}

/** As a length, but it may be negative, and a hall may be longer than any distance to a tag. */
export function parseCoordinateM(text: string): number {
  const [, minus, rest] = /^([-−]?)\s*(.*)$/.exec(text.trim().replace(',', '.')) ?? [];
  const lengthM = /^(\d+\.?\d*|\.\d+)$/.test(rest) ? Number(rest) / inUnit(1) : parseDistanceM(rest);
  return Number(((minus ? -1 : 1) * lengthM).toFixed(4));
}

/** Rounded to a mark that is easy to find on a tape. */
export function suggestedLength(lengthM: number): string {
  const step = unit.value === 'ft' ? 0.5 : 0.1;
  return `${Number((Math.max(1, Math.round(inUnit(lengthM) / step)) * step).toFixed(1))}\u00a0${unit.value}`;
}

/** The server's sentences give lengths in metres. */
export function inUnitText(text: string): string {
  if (unit.value === 'm') return text;
  const feet = (metres: string): string => inUnit(Number(metres)).toFixed(1);
  return text.replace(
    /\b\d+(\.\d+)?( (to|and) \d+(\.\d+)?)? m\b/g,
    (length) => `${length.slice(0, -1).replace(/[\d.]+/g, feet)}ft`,
  );
}
