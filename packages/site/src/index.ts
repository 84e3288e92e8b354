export type * from './site';
