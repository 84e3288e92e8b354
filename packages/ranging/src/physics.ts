/** 4π/c: the round-trip phase of one metre, for each megahertz. */
export const RAD_PER_MHZ_PER_M = (4 * Math.PI) / 299.792458;

/** Turns decibels into natural log amplitude, the unit in which echoes move amplitude and phase alike. */
export const NEPERS_PER_DB = Math.LN10 / 20;

/** Keeps the path-loss law finite at the antenna, whose phase centre lies behind its face. */
const NEAR_FIELD_M = 0.25;

/** The scale on which signal strength falls evenly, and on which curves are smooth. */
export function logDistance(distanceM: number): number {
  return Math.log(1 + distanceM / NEAR_FIELD_M);
}

export function fromLogDistance(value: number): number {
  return NEAR_FIELD_M * Math.expm1(value);
}
