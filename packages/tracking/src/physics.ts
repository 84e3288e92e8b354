/** 4π/c: the round-trip phase of one metre, for each megahertz. */
export const RAD_PER_MHZ_PER_M = (4 * Math.PI) / 299.792458;

/** Rounds metres, or metres a second, for output. */
export function millimetres(value: number): number {
  return Math.round(value * 1000) / 1000 + 0;
}
