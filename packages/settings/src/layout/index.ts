export { folded, isIgnored, resolveTag, tagName } from './tags';
