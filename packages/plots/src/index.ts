export { figure } from './figure';
export type { Axis, Mark, Panel } from './panel';
export { ANGLE_AXIS, wrappedFitPanels, wrappedLine } from './wrapped-fit';
