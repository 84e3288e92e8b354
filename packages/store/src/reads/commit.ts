import type { Link } from '@tagrange/contract';
import type { Database, Queries } from '../engine/database';
import { type BulkInsert, bulkInsert, greater, lesser } from '../query/bulk-insert';
import { addToCounters } from '../status/counters';
import { type ReaderTally, readerTallier } from '../status/reader-tally';
import type { Batch, Committed } from './batch';
import { type Inserted, readInserter } from './insert-reads';
import { groupByLink, type LinkGroup, linkKey } from './link-groups';
import { rejectKeeper } from './rejects';
import { limitTags } from './tag-limit';

/** A live read's fit waits this long, so that one fit serves the reads that follow it. */
const GATHER_MS = 500;

type LinkRow = Link & { id: number; created_ms: number; due_ms: number | null };

function linkColumns(span: 'new' | 'recut'): string[] {
  const times = ['created_ms', 'arrival_ms', 'heard_ms', `${span}_from_us`, `${span}_to_us`, 'due_ms'];
  return ['epc', 'reader', 'antenna', ...times, 'outdated'];
}

/** Live reads wait their turn in `new`. Imported ones go straight to `recut`, and void any fit under way. */
function linkUpsert(database: Database, span: 'new' | 'recut'): BulkInsert<LinkRow> {
  const [from, to] = [`${span}_from_us`, `${span}_to_us`];
  const keep = (choose: typeof lesser, column: string): string =>
    `${column} = ${choose(`links.${column}`, `excluded.${column}`)}`;
  const changes = [keep(lesser, from), keep(greater, to), keep(greater, 'arrival_ms'), keep(greater, 'heard_ms')];
  if (span === 'recut') changes.push(keep(lesser, 'due_ms'), 'outdated = 1', 'revision = links.revision + 1');
  return bulkInsert(
    database,
    'links',
    linkColumns(span),
    `on conflict (epc, reader, antenna) do update set ${changes.join(', ')}
     returning id, epc, reader, antenna, created_ms, due_ms`,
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

/** Sorted by reader, so that concurrent transactions lock the readers' rows in one order. */
function talliesOf(groups: LinkGroup[], stored: Inserted['stored']): ReaderTally[] {
  const tallies = new Map<string, ReaderTally>();
  for (const { reader, reads, toUs } of groups) {
    const tally = tallies.get(reader) ?? { reader, stored: stored.get(reader) ?? 0, received: 0, lastUs: toUs };
    tally.received += reads.length;
    tally.lastUs = Math.max(tally.lastUs, toUs);
    tallies.set(reader, tally);
  }
  return [...tallies.values()].sort((a, b) => (a.reader < b.reader ? -1 : 1));
}

/** Makes the function that stores a batch in one transaction. */
export function committer(database: Database): (batch: Batch) => Promise<Committed> {
  const insertReads = readInserter(database);
  const [upsertLive, upsertImported] = [linkUpsert(database, 'new'), linkUpsert(database, 'recut')];
  // Apart from the upsert, since most links wait already, and setting even the same time rewrites the queue's indexes.
  const enqueue = bulkInsert(
    database,
    'links',
    linkColumns('new'),
    'on conflict (epc, reader, antenna) do update set due_ms = excluded.due_ms',
  );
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
    const idle = new Set(rows.filter((row) => row.due_ms === null).map(linkKey));
    await enqueue(
      queries,
      linkValues(
        groups.filter(({ key }) => idle.has(key)),
        batch,
      ),
    );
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
    const known = admitted.map((group) => ({ ...group, id: ids.get(group.key) as number }));
    const { stored, marked, mended } = await insertReads(queries, known, batch);
    const tallies = talliesOf(admitted, stored);
    const committed = { stored: 0, duplicates: 0, marked, mended, rejected: rejects.length };
    for (const tally of tallies) {
      committed.stored += tally.stored;
      committed.duplicates += tally.received - tally.stored;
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
