import { site } from './001-site';
import { rooms } from './002-rooms';
import type { Migration } from './migration';

export type { DatabaseKind } from './migration';

/** In order. A database's format version is the number of these that it has had. */
export const migrations: readonly Migration[] = [site, rooms];
