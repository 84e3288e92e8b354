import type { Link, Read } from '@tagrange/contract';
import type { Committed, Mending, Store } from '@tagrange/store';
import type { Context } from '../context';
import { type ImportBatch, importBatches } from './import-batches';

/** Reads that come from files, and go to them. */
export interface Reads {
  /** Stores a recording, one transaction a batch. A few thousand reads make a good batch. */
  importBatches(batches: AsyncIterable<ImportBatch> | Iterable<ImportBatch>): Promise<Committed>;
  /** Gives a reader's stored reads the frequencies of a hop table, by their channel index. Returns how many changed. */
  mendFrequencies(mending: Mending): Promise<number>;
  /** Which of the optional fields an export must have columns for. */
  extras: Store['reads']['extras'];
  /** Every read, a page at a time: by tag, reader, antenna, then time. */
  exportReads(filter?: Partial<Link>): AsyncIterable<Read[]>;
}

export function readsOf(context: Context): Reads {
  return {
    importBatches: (batches) => importBatches(context, batches),
    mendFrequencies: (mending) => context.store.reads.mendFrequencies(mending, context.now()),
    extras: (filter) => context.store.reads.extras(filter),
    exportReads: (filter = {}) => context.store.reads.pages(filter),
  };
}
