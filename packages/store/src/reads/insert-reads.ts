import { isMeasured, type Read } from '@tagrange/contract';
import type { Database, Queries } from '../engine/database';
import { bulkInsert } from '../query/bulk-insert';
import type { Batch, Committed } from './batch';
import type { LinkGroup } from './link-groups';
import { addIndexes, refitMended } from './mend';
import { ABSENT, channelKeyOf, keyOf } from './rows';
import { READ_KEYS } from './tables';

// Each column that a statement leaves out saves ingest time, so a batch takes the shortest list that holds it.
const BARE = [...READ_KEYS.reads, 'arrival_ms'];
const LIVE = [...BARE, 'indexed_mhz', 'power_dbm'];
const WHOLE = [...LIVE, 'read_count', 'distance_m', 'x_m', 'y_m'];

function columnsFor(reads: readonly Read[]): string[] {
  if (reads.some((read) => isMeasured(read) || read.readCount !== undefined)) return WHOLE;
  return reads.some((read) => read.channelIndex !== undefined || read.powerDbm !== undefined) ? LIVE : BARE;
}

export interface Inserted extends Pick<Committed, 'marked' | 'mended'> {
  /** How many reads were new, by reader. */
  stored: Map<string, number>;
}

/** A batch's reads of a link that is stored. */
export type KnownGroup = LinkGroup & { id: number };

type InsertReads = (queries: Queries, groups: KnownGroup[], batch: Batch) => Promise<Inserted>;

function valuesOf(groups: KnownGroup[], columns: string[], arrivalMs: number): unknown[] {
  const values: unknown[] = [];
  for (const { id, reads } of groups) {
    for (const read of reads) {
      values.push(id, read.timeUs, channelKeyOf(read), read.phaseRad ?? ABSENT, read.rssiDbm ?? ABSENT, arrivalMs);
      if (columns === BARE) continue;
      values.push(read.channelIndex === undefined ? null : read.frequencyMhz, read.powerDbm ?? null);
      if (columns === LIVE) continue;
      values.push(read.readCount ?? null, read.distanceM, read.placeM?.[0] ?? null, read.placeM?.[1] ?? null);
    }
  }
  return values;
}

/** Each such read once, since PostgreSQL lets a statement change a row only once. */
function only(groups: KnownGroup[], wanted: (read: Read) => boolean): KnownGroup[] {
  return groups.map((group) => {
    const byKey = new Map(group.reads.filter(wanted).map((read) => [keyOf(read).join(), read]));
    return { ...group, reads: [...byKey.values()] };
  });
}

const hasIndexAndFrequency = (read: Read): boolean => read.channelIndex !== undefined && read.frequencyMhz !== null;

/** The conflict clause that gives a stored read those of the columns that its duplicate fills. */
function taking(columns: string[]): string {
  const taken = (column: string): string => `coalesce(excluded.${column}, reads.${column})`;
  return `on conflict (${READ_KEYS.reads.join()})
    do update set ${columns.map((column) => `${column} = ${taken(column)}`).join()}
    where ${columns.map((column) => `reads.${column} is distinct from ${taken(column)}`).join(' or ')}`;
}

/** Makes the function that inserts reads. One that is stored already takes any new measurement or mended frequency. */
export function readInserter(database: Database): InsertReads {
  const inserts = [BARE, LIVE, WHOLE].map((columns) => ({
    columns,
    counting: bulkInsert(database, 'reads', columns, 'on conflict do nothing'),
    telling: bulkInsert<{ link_id: number }>(database, 'reads', columns, 'on conflict do nothing returning link_id'),
  }));
  const mark = bulkInsert(database, 'reads', WHOLE, taking(['distance_m', 'x_m', 'y_m']));
  const mend = bulkInsert(database, 'reads', LIVE, taking(['indexed_mhz']));

  /** A statement for each of hundreds of readers costs more than a returned row for each read. */
  async function insertAll(queries: Queries, groups: KnownGroup[], batch: Batch): Promise<Inserted['stored']> {
    const columns = columnsFor(batch.reads);
    const [{ counting, telling }] = inserts.filter((insert) => insert.columns === columns);
    const values = valuesOf(groups, columns, batch.arrivalMs);
    const stored = new Map(groups.map(({ reader }) => [reader, 0]));
    if (stored.size === 1) return stored.set(groups[0].reader, (await counting(queries, values)).changed);
    const readerOf = new Map(groups.map(({ id, reader }) => [id, reader]));
    for (const { link_id } of (await telling(queries, values)).rows) {
      const reader = readerOf.get(link_id) as string;
      stored.set(reader, (stored.get(reader) ?? 0) + 1);
    }
    return stored;
  }

  async function mendAll(queries: Queries, groups: KnownGroup[], nowMs: number): Promise<number> {
    let mended = 0;
    for (const group of only(groups, hasIndexAndFrequency)) {
      const { changed } = await mend(queries, valuesOf([group], LIVE, nowMs));
      if (changed > 0) await refitMended(queries, group.id, group, nowMs);
      mended += changed;
    }
    return mended;
  }

  return async (queries, groups, batch) => {
    if (batch.imported && batch.reads.some(({ channelIndex }) => channelIndex !== undefined)) {
      for (const group of groups) await addIndexes(queries, group.id, group);
    }
    const stored = await insertAll(queries, groups, batch);
    const total = [...stored.values()].reduce((sum, count) => sum + count, 0);
    if (total === groups.reduce((sum, { reads }) => sum + reads.length, 0)) return { stored, marked: 0, mended: 0 };
    const { changed: marked } = await mark(queries, valuesOf(only(groups, isMeasured), WHOLE, batch.arrivalMs));
    // A message that is delivered again must not undo a mending.
    return { stored, marked, mended: batch.imported ? await mendAll(queries, groups, batch.arrivalMs) : 0 };
  };
}
