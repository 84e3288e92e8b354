import type { Page, PageRequest, ReaderState, Rejected, Status } from '@tagrange/contract';
import type { Context } from '../context';
import { readerStates } from './reader-states';
import { status } from './status';

export interface Health {
  /** With `fresh`, scans are first cut from reads that a running scheduler has not reached. */
  status(options?: { fresh?: boolean }): Promise<Status>;
  /** The readers that are in the settings or have been heard live. Cheap enough to ask every second. */
  readers(): Promise<ReaderState[]>;
  /** Newest first. */
  rejects(page?: PageRequest): Promise<Page<Rejected>>;
}

export function healthOf(context: Context): Health {
  return {
    status: (options) => status(context, options),
    readers: () => readerStates(context),
    rejects: context.store.rejects,
  };
}
