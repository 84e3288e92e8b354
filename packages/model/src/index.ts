/** The published API, as `tagrange/model`. docs/model.md describes it. */
export type { AngularData } from './design';
export { effectiveSampleSize, rhat } from './diagnostics';
export { type Draws, type FitOptions, fitWrapped, type Method, type WrappedFit } from './fit';
export { fitHierarchical } from './hierarchical/fit';
export type { CurvePoint, Group, HierarchicalFit, HierarchicalOptions } from './hierarchical/types';
export type { Prediction, SampleOptions } from './predict';
export { circularCrps, circularRmse } from './scores';
export type { Summary } from './summary';
