export { type Heard, locate, type Surroundings } from './locate';
export { nextZoneState, type ZoneState } from './zone-state';
