import type { Database, Queries } from '../engine/database';
import { bulkInsert } from '../query/bulk-insert';
import type { LinkGroup } from './link-groups';
import { ABSENT, READ_KEYS } from './tables';

const COLUMNS = [...READ_KEYS.reads, 'distance_m', 'arrival_ms'];

export interface Inserted {
  /** How many reads were new, by reader. */
  stored: Map<string, number>;
  /** The duplicates that brought a new measured distance. */
  marked: number;
}

type InsertReads = (
  queries: Queries,
  groups: LinkGroup[],
  ids: Map<string, number>,
  arrivalMs: number,
) => Promise<Inserted>;

function readValues(groups: LinkGroup[], ids: Map<string, number>, arrivalMs: number): unknown[] {
  const values: unknown[] = [];
  for (const { key, reads } of groups) {
    const id = ids.get(key);
    for (const { timeUs, frequencyMhz, phaseRad, rssiDbm, distanceM } of reads) {
      values.push(id, timeUs, frequencyMhz ?? ABSENT, phaseRad ?? ABSENT, rssiDbm ?? ABSENT, distanceM, arrivalMs);
    }
  }
  return values;
}

/** Each measured read once, since PostgreSQL lets a statement change a row only once. */
function measuredOnly(group: LinkGroup): LinkGroup {
  const measured = group.reads.filter(({ distanceM }) => distanceM !== null);
  const byKey = new Map(
    measured.map((read) => [[read.timeUs, read.frequencyMhz, read.phaseRad, read.rssiDbm].join(), read]),
  );
  return { ...group, reads: [...byKey.values()] };
}

/** Makes the function that inserts the reads of links whose ids are known, and skips those stored already. */
export function readInserter(database: Database): InsertReads {
  const insert = bulkInsert(database, 'reads', COLUMNS, 'on conflict do nothing');
  const insertTelling = bulkInsert<{ link_id: number }>(
    database,
    'reads',
    COLUMNS,
    'on conflict do nothing returning link_id',
  );
  const mark = bulkInsert(
    database,
    'reads',
    COLUMNS,
    `on conflict (${READ_KEYS.reads.join()}) do update set distance_m = excluded.distance_m
     where reads.distance_m is distinct from excluded.distance_m`,
  );

  /** A statement for each of hundreds of readers costs more than a returned row for each read. */
  async function insertAll(
    queries: Queries,
    values: unknown[],
    readerOf: Map<unknown, string>,
  ): Promise<Inserted['stored']> {
    const stored = new Map([...readerOf.values()].map((reader) => [reader, 0]));
    if (stored.size === 1) return stored.set([...stored.keys()][0], (await insert(queries, values)).changed);
    for (const { link_id } of (await insertTelling(queries, values)).rows) {
      const reader = readerOf.get(link_id) as string;
      stored.set(reader, (stored.get(reader) ?? 0) + 1);
    }
    return stored;
  }

  return async (queries, groups, ids, arrivalMs) => {
    const values = readValues(groups, ids, arrivalMs);
    const stored = await insertAll(queries, values, new Map(groups.map(({ key, reader }) => [ids.get(key), reader])));
    const total = [...stored.values()].reduce((sum, count) => sum + count, 0);
    if (total === values.length / COLUMNS.length) return { stored, marked: 0 };
    return { stored, marked: (await mark(queries, readValues(groups.map(measuredOnly), ids, arrivalMs))).changed };
  };
}
