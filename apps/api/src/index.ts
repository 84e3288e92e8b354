export type { ApiParts } from './parts';
export { type RunningApi, startApi } from './start-api';
