export { createSite } from './create-site';
export type * from './site';
