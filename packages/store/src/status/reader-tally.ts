import type { Selectable } from 'kysely';
import { sql } from 'kysely';
import type { Database, Queries } from '../engine/database';
import { bulkInsert, greater } from '../query/bulk-insert';
import type { Batch } from '../reads/batch';
import { storable } from '../reads/rejects';
import type { Tables } from '../schema/tables';

const WINDOW_MS = 10_000;

export interface ReaderTally {
  reader: string;
  stored: number;
  received: number;
  lastUs: number;
}

const COLUMNS = [
  'name',
  'reads',
  'arrival_ms',
  'clock_ahead_ms',
  'rate_window',
  'window_reads',
  'previous_window_reads',
];
const ON_CONFLICT = `on conflict (name) do update set
  reads = readers.reads + excluded.reads,
  arrival_ms = ${greater('readers.arrival_ms', 'excluded.arrival_ms')},
  clock_ahead_ms = coalesce(excluded.clock_ahead_ms, readers.clock_ahead_ms),
  previous_window_reads = case excluded.rate_window - readers.rate_window
    when -1 then readers.previous_window_reads + excluded.window_reads
    when 0 then readers.previous_window_reads when 1 then readers.window_reads else 0 end,
  window_reads = case excluded.rate_window - readers.rate_window
    when -1 then readers.window_reads
    when 0 then readers.window_reads + excluded.window_reads else excluded.window_reads end,
  rate_window = case excluded.rate_window - readers.rate_window
    when -1 then readers.rate_window else excluded.rate_window end`;

/** Only for readers that have sent a read, so that junk on made-up topics adds no rows. */
async function tallyFaults(queries: Queries, { rejects = [], lost = [] }: Batch): Promise<void> {
  const faults = new Map<string, { rejected: number; lostReads: number }>();
  function add(reader: string, rejected: number, lostReads: number): void {
    const before = faults.get(reader) ?? { rejected: 0, lostReads: 0 };
    faults.set(reader, { rejected: before.rejected + rejected, lostReads: before.lostReads + lostReads });
  }
  for (const { reader } of rejects) if (reader !== undefined) add(reader, 1, 0);
  for (const { reader, reads } of lost) add(reader, 0, reads);
  for (const [reader, { rejected, lostReads }] of faults) {
    await queries
      .updateTable('readers')
      .set({ rejected: sql`rejected + ${rejected}`, lost_reads: sql`lost_reads + ${lostReads}` })
      .where('name', '=', storable(reader))
      .execute();
  }
}

/** The values of a `heard_antennas` row for each antenna in a live batch, sorted so that transactions lock alike. */
function heardAntennas({ reads, arrivalMs, imported }: Batch): unknown[] {
  if (imported) return [];
  const ports = new Map<string, Set<number>>();
  for (const { reader, antenna } of reads) {
    if (!ports.get(reader)?.add(antenna)) ports.set(reader, new Set([antenna]));
  }
  return [...ports]
    .flatMap(([reader, heard]) => [...heard].map((port) => [reader, port, arrivalMs]))
    .sort()
    .flat();
}

/** Makes the function that adds a batch to each reader's counts. */
export function readerTallier(
  database: Database,
): (queries: Queries, tallies: ReaderTally[], batch: Batch) => Promise<void> {
  const upsert = bulkInsert(database, 'readers', COLUMNS, ON_CONFLICT);
  const hear = bulkInsert(
    database,
    'heard_antennas',
    ['reader', 'antenna', 'heard_ms'],
    `on conflict (reader, antenna) do update set heard_ms = ${greater('heard_antennas.heard_ms', 'excluded.heard_ms')}`,
  );
  return async (queries, tallies, batch) => {
    const { arrivalMs, imported } = batch;
    const window = Math.floor(arrivalMs / WINDOW_MS);
    const values = tallies.flatMap(({ reader, stored, received, lastUs }) => {
      const aheadMs = imported ? null : Math.round(lastUs / 1000 - arrivalMs);
      return [reader, stored, arrivalMs, aheadMs, window, imported ? 0 : received, 0];
    });
    await upsert(queries, values);
    await hear(queries, heardAntennas(batch));
    await tallyFaults(queries, batch);
  };
}

/** A sliding rate from two fixed windows: all of this one, and the share of the last that is still in view. */
export function readsPerS(row: Selectable<Tables['readers']>, nowMs: number): number {
  const age = nowMs / WINDOW_MS - row.rate_window;
  const inView = (start: number): number => Math.min(1, Math.max(0, start + 2 - age));
  return (row.window_reads * inView(0) + row.previous_window_reads * inView(-1)) / (WINDOW_MS / 1000);
}
