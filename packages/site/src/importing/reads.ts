import type { Link, Read } from '@tagrange/contract';
import type { Committed, Mending, Store } from '@tagrange/store';
import type { Context } from '../context';
import { type Mended, mendReads } from '../hops/mend';
import { newestScans, type ReaderSpan, type ScanWithReads } from '../hops/stored-scans';
import { type ImportBatch, importBatches } from './import-batches';

/** Reads that come from files, and go to them. */
export interface Reads {
  /** Stores a recording, one transaction a batch. A few thousand reads make a good batch. */
  importBatches(batches: AsyncIterable<ImportBatch> | Iterable<ImportBatch>): Promise<Committed>;
  /** Gives a reader's stored reads the frequencies of a hop table, by their channel index. */
  mendFrequencies(mending: Mending): Promise<Mended>;
  /** The scans that show the order in which a reader hops now, or did at the end of the span. */
  newestScans(query: ReaderSpan): Promise<ScanWithReads[]>;
  /** Which of the optional fields an export must have columns for. */
  extras: Store['reads']['extras'];
  /** Every read, a page at a time: by tag, reader, antenna, then time. */
  exportReads(filter?: Partial<Link>): AsyncIterable<Read[]>;
}

export function readsOf(context: Context): Reads {
  return {
    importBatches: (batches) => importBatches(context, batches),
    mendFrequencies: (mending) => mendReads(context, mending),
    newestScans: (query) => newestScans(context, query),
    extras: (filter) => context.store.reads.extras(filter),
    exportReads: (filter = {}) => context.store.reads.pages(filter),
  };
}
