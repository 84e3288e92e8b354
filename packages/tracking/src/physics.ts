/** 4π/c: the round-trip phase of one metre, for each megahertz. */
export const RAD_PER_MHZ_PER_M = (4 * Math.PI) / 299.792458;
