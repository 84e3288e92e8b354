import type { Place } from '@tagrange/contract';

export function separationM(a: Place, b: Place): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

/** To three decimals: a millimetre, or a tenth of a percent. Never −0, which JSON would not give back. */
export function rounded(value: number): number {
  return Math.round(value * 1000) / 1000 + 0;
}
