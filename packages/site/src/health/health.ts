import type { Page, PageRequest, Rejected, Status } from '@tagrange/contract';
import type { Context } from '../context';
import { status } from './status';

export interface Health {
  /** With `fresh`, scans are first cut from reads that a running scheduler has not reached. */
  status(options?: { fresh?: boolean }): Promise<Status>;
  /** Newest first. */
  rejects(page?: PageRequest): Promise<Page<Rejected>>;
}

export function healthOf(context: Context): Health {
  return { status: (options) => status(context, options), rejects: context.store.rejects };
}
