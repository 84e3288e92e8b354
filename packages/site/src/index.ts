export { createSite } from './create-site';
export type { Whereabouts } from './positions';
export { zoneEventOf } from './positions';
export type * from './site';
