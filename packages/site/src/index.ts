export { siteEventOf } from './answering/events';
export type { Whereabouts } from './answering/positions';
export type { Changes } from './answering/watch';
export type { Recording } from './calibrating/recording';
export type { PlacedTag } from './finding/placing';
export type { ImportBatch } from './importing/import-batches';
export { createSite, type Site } from './site';
export type { News } from './tracking/followed-tag';
export type { MotionQuery } from './tracking/motion';
