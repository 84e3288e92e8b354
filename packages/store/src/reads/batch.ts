import type { Read } from '@tagrange/contract';

/** A message or row that gave no read. */
export interface Reject {
  /** The topic or the file. */
  source: string;
  reader?: string;
  reason: string;
  text: string;
}

/** What one transaction stores. */
export interface Batch {
  reads: readonly Read[];
  rejects?: readonly Reject[];
  /** Reads that readers said they dropped. */
  lost?: readonly { reader: string; reads: number }[];
  /** By our clock. Staleness and retention go by this. */
  arrivalMs: number;
  /** From a recording, so its arrival does not mean that the tag is there now. */
  imported?: boolean;
  /** Once this many tags are known, reads of further ones are rejected. */
  maxTags?: number;
}

export interface Committed {
  stored: number;
  duplicates: number;
  /** The duplicates that brought a new measured distance or place. */
  marked: number;
  /** The imported duplicates that brought another frequency for their channel index. */
  mended: number;
  rejected: number;
}
