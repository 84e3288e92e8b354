export type { Batch, Committed, Reject } from './batch';
export type { Lock } from './database';
export { openStore, type Store } from './store';
