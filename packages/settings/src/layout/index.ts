export { changeLayout, SetInConfigError } from './change';
export type { WrittenLayout } from './entries';
export { layoutInConfig, layoutSettingsOf, layoutYaml, type MergedLayout, mergeLayout } from './merge';
export { readNames } from './names';
export { folded, isIgnored, resolveTag, SharedNameError, tagName } from './tags';
