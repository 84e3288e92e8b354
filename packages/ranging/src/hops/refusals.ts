/** What an estimate says when the hop table is to blame. */

export const NO_HOP_TABLE = {
  status: 'no-phase',
  reason:
    "The reads have a channel index, but no hop table gave them a frequency. Set the reader's hopTableMhz in the " +
    'config. "tagrange hop-table" works the table out from still tags, and mends the stored reads.',
} as const;

export const WRONG_HOP_TABLE = {
  status: 'no-phase',
  reason:
    'The hop table is wrong: the phase is steady within each channel, but does not follow frequency. hopTableMhz ' +
    'must have this reader\'s own order, which can change. "tagrange hop-table" works it out, and mends the stored reads.',
} as const;

export const DOUBTFUL_HOP_TABLE = {
  status: 'no-phase',
  reason:
    'The phase is steady within each channel, but does not follow frequency. Check that the hop table (hopTableMhz) ' +
    'is this reader\'s own; "tagrange hop-table" works it out. A second sweep will tell that from a slow drift.',
} as const;
