import type { Link, Read } from '@tagrange/contract';
import type { Committed } from '@tagrange/store';
import type { Context } from '../context';
import { type ImportBatch, importBatches } from './import-batches';

/** Reads that come from files, and go to them. */
export interface Reads {
  /** Stores a recording, one transaction a batch. A few thousand reads make a good batch. */
  importBatches(batches: AsyncIterable<ImportBatch> | Iterable<ImportBatch>): Promise<Committed>;
  /** Every read, a page at a time: by tag, reader, antenna, then time. */
  exportReads(filter?: Partial<Link>): AsyncIterable<Read[]>;
}

export function readsOf(context: Context): Reads {
  return {
    importBatches: (batches) => importBatches(context, batches),
    exportReads: (filter = {}) => context.store.reads.pages(filter),
  };
}
