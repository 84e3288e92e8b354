export { fitHierarchical } from './hierarchical/fit';
export type { CurvePoint, Group, HierarchicalFit, HierarchicalOptions } from './hierarchical/types';
export type { Summary } from './summary';
