import { site } from './001-site';
import type { Migration } from './migration';

export type { DatabaseKind } from './migration';

/** In order. A database's format version is the number of these that it has had. */
export const migrations: readonly Migration[] = [site];
