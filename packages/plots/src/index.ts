export { figure } from './figure';
export type { Axis, Mark, Panel } from './panel';
