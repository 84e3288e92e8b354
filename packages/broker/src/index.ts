export type { Publisher } from './publisher';
