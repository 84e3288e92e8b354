export { type Heard, locate, type Surroundings } from './locating/locate';
export { nextZoneState, type ZoneState } from './zones/zone-state';
