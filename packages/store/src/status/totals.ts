import type { ReaderHealth, ReaderState, Status } from '@tagrange/contract';
import type { Database } from '../engine/database';
import { FORMAT_VERSION } from '../schema/format';
import { readCounters } from './counters';
import { readsPerS } from './reader-tally';

type ReaderCounts = Omit<ReaderHealth, Exclude<keyof ReaderState, 'name'>>;

export interface Totals
  extends Pick<Status, 'reads' | 'scans' | 'spotScans' | 'rejected' | 'lostReads' | 'tags' | 'database'> {
  readers: ReaderCounts[];
}

export async function totals({ kind, read }: Database, nowMs: number): Promise<Totals> {
  const { scans, rejected, lostReads, tags } = await readCounters(read);
  const { spotScans } = await read
    .selectFrom('scans')
    .select(read.fn.countAll<number>().as('spotScans'))
    .where('x_m', 'is not', null)
    .executeTakeFirstOrThrow();
  const rows = await read.selectFrom('readers').selectAll().orderBy('name').execute();
  const readers = rows.map(
    (row): ReaderCounts => ({
      name: row.name,
      reads: row.reads,
      readsPerS: Math.round(10 * readsPerS(row, nowMs)) / 10,
      lastReadAt: new Date(row.arrival_ms).toISOString(),
      clockAheadS: row.clock_ahead_ms === null ? null : row.clock_ahead_ms / 1000,
      rejected: row.rejected,
      lostReads: row.lost_reads,
    }),
  );
  const reads = readers.reduce((sum, reader) => sum + reader.reads, 0);
  return {
    reads,
    scans,
    spotScans,
    rejected,
    lostReads,
    tags,
    readers,
    database: { kind, formatVersion: FORMAT_VERSION },
  };
}
