import type { Link } from '@tagrange/contract';
import type { Batch, Committed } from './batch';
import { type BulkInsert, bulkInsert, greater, lesser } from './bulk';
import { addToCounters } from './counters';
import type { Database, Queries } from './database';
import { groupByLink, type LinkGroup, linkKey } from './link-groups';
import { type ReaderTally, readerTallier } from './reader-tally';
import { rejectKeeper } from './rejects';
import { ABSENT, TABLE_KEYS } from './tables';
import { limitTags } from './tag-limit';

/** A live read's fit waits this long, so that one fit serves the reads that follow it. */
const GATHER_MS = 500;

type LinkRow = Link & { id: number; created_ms: number };

/** Live reads wait their turn in `new`. Imported ones go straight to `recut`, and void any fit under way. */
function linkUpsert(database: Database, span: 'new' | 'recut'): BulkInsert<LinkRow> {
  const [from, to] = [`${span}_from_us`, `${span}_to_us`];
  const keep = (choose: typeof lesser, column: string): string =>
    `${column} = ${choose(`links.${column}`, `excluded.${column}`)}`;
  const changes = [keep(lesser, from), keep(greater, to), keep(greater, 'arrival_ms'), keep(greater, 'heard_ms')];
  if (span === 'new') changes.push('due_ms = coalesce(links.due_ms, excluded.due_ms)');
  else changes.push(keep(lesser, 'due_ms'), 'outdated = 1', 'revision = links.revision + 1');
  return bulkInsert(
    database,
    'links',
    ['epc', 'reader', 'antenna', 'created_ms', 'arrival_ms', 'heard_ms', from, to, 'due_ms', 'outdated'],
    `on conflict (epc, reader, antenna) do update set ${changes.join(', ')}
     returning id, epc, reader, antenna, created_ms`,
  );
}

function linkValues(groups: LinkGroup[], { arrivalMs, imported }: Batch): unknown[] {
  const dueMs = imported ? arrivalMs : arrivalMs + GATHER_MS;
  const values: unknown[] = [];
  for (const { epc, reader, antenna, fromUs, toUs } of groups) {
    const heardMs = imported ? Math.min(arrivalMs, Math.floor(toUs / 1000)) : arrivalMs;
    values.push(epc, reader, antenna, arrivalMs, arrivalMs, heardMs, fromUs, toUs, dueMs, 1);
  }
  return values;
}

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

function byReader(groups: LinkGroup[]): [string, LinkGroup[]][] {
  const readers = new Map<string, LinkGroup[]>();
  for (const group of groups) {
    if (!readers.has(group.reader)) readers.set(group.reader, []);
    readers.get(group.reader)?.push(group);
  }
  return [...readers].sort(([a], [b]) => (a < b ? -1 : 1));
}

/** Makes the function that stores a batch in one transaction. */
export function committer(database: Database): (batch: Batch) => Promise<Committed> {
  const columns = [...TABLE_KEYS.reads, 'distance_m', 'arrival_ms'];
  const insertReads = bulkInsert(database, 'reads', columns, 'on conflict do nothing');
  const markReads = bulkInsert(
    database,
    'reads',
    columns,
    `on conflict (${TABLE_KEYS.reads.join()}) do update set distance_m = excluded.distance_m
     where reads.distance_m is distinct from excluded.distance_m`,
  );
  const [upsertLive, upsertImported] = [linkUpsert(database, 'new'), linkUpsert(database, 'recut')];
  const insertTags = bulkInsert(database, 'tags', ['epc'], 'on conflict do nothing');
  const insertAntennas = bulkInsert(database, 'antennas', ['reader', 'antenna'], 'on conflict do nothing');
  const tallyReaders = readerTallier(database);
  const keepRejects = rejectKeeper(database);

  async function storeLinks(
    queries: Queries,
    groups: LinkGroup[],
    batch: Batch,
  ): Promise<[Map<string, number>, number]> {
    const { rows } = await (batch.imported ? upsertImported : upsertLive)(queries, linkValues(groups, batch));
    const created = rows.filter((row) => row.created_ms === batch.arrivalMs);
    const antennas = new Map(created.map(({ reader, antenna }) => [`${antenna} ${reader}`, [reader, antenna]]));
    const tags = await insertTags(
      queries,
      created.map(({ epc }) => epc),
    );
    await insertAntennas(queries, [...antennas.values()].sort().flat());
    return [new Map(rows.map((row) => [linkKey(row), row.id])), tags.changed];
  }

  async function store(queries: Queries, groups: LinkGroup[], batch: Batch): Promise<Committed> {
    const { admitted, refused } = await limitTags(queries, groups, batch.maxTags);
    const [ids, newTags] = await storeLinks(queries, admitted, batch);
    const rejects = [...(batch.rejects ?? []), ...refused];
    const committed = { stored: 0, duplicates: 0, marked: 0, rejected: rejects.length };
    const tallies: ReaderTally[] = [];
    for (const [reader, own] of byReader(admitted)) {
      const values = readValues(own, ids, batch.arrivalMs);
      const received = values.length / columns.length;
      const { changed: stored } = await insertReads(queries, values);
      if (stored < received) {
        committed.marked += (await markReads(queries, readValues(own.map(measuredOnly), ids, batch.arrivalMs))).changed;
      }
      committed.stored += stored;
      committed.duplicates += received - stored;
      tallies.push({
        reader,
        stored,
        received,
        lastUs: own.reduce((last, { toUs }) => Math.max(last, toUs), -Infinity),
      });
    }
    await tallyReaders(queries, tallies, { ...batch, rejects });
    await keepRejects(queries, rejects, batch.arrivalMs);
    const lostReads = (batch.lost ?? []).reduce((sum, { reads }) => sum + reads, 0);
    await addToCounters(queries, { tags: newTags, rejected: rejects.length, lostReads });
    return committed;
  }

  return (batch) => {
    const groups = groupByLink(batch.reads);
    // A count from outside must not overflow its column, since that would fail the batch at every retry.
    const lost = batch.lost?.map(({ reader, reads }) => ({ reader, reads: Math.min(Math.round(reads), 2 ** 32) }));
    return database.write((queries) =>
      store(queries, groups, { ...batch, lost, arrivalMs: Math.floor(batch.arrivalMs) }),
    );
  };
}
