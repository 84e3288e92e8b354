import type { EventKind, GateEvent, Page, PageRequest, ReaderEvent, ZoneEvent } from '@tagrange/contract';
import { type Insertable, type Selectable, sql } from 'kysely';
import type { Database, Queries } from '../engine/database';
import { countAll, matching, paged } from '../query/filter';
import type { EventTables } from './tables';

type Facts<Event> = Omit<Event, 'id' | 'time' | 'name'> & { atMs: number };
export type NewEvent = Facts<ZoneEvent> | Facts<GateEvent> | Facts<ReaderEvent>;
export type StoredEvent = NewEvent & { id: number };

export interface EventQuery extends PageRequest {
  epc?: string;
  reader?: string;
  kinds?: readonly EventKind[];
  /** Only those with a greater id. */
  after?: number;
}

/** All that has happened at the site. An event never becomes visible after one with a greater id. */
export interface Events {
  record(events: readonly NewEvent[], nowMs?: number): Promise<void>;
  /** Newest first. */
  page(query: EventQuery): Promise<Page<StoredEvent>>;
  /** Oldest first, like `unpublished`. */
  after(id: number, limit: number): Promise<StoredEvent[]>;
  /** Zero if there is none. */
  newestId(): Promise<number>;
  /** Those whose last event is `reader-down`. */
  downReaders(): Promise<string[]>;
  unpublished(limit: number): Promise<StoredEvent[]>;
  markPublished(upToId: number): Promise<void>;
  prune(beforeMs: number): Promise<void>;
}

const EVENTS_A_STATEMENT = 500;

function rowOf({ atMs, ...event }: NewEvent, nowMs: number): Insertable<EventTables['events']> {
  const stamps = { at_ms: atMs, stored_ms: nowMs, unpublished: 1 as const };
  if (!('from' in event)) return { ...event, ...stamps };
  const { from, to, ...rest } = event;
  return { ...rest, from_zone: from, to_zone: to, ...stamps };
}

function eventOf(row: Selectable<EventTables['events']>): StoredEvent {
  const { id, event, epc, reader, gate, direction, reason, at_ms: atMs } = row;
  if (reader !== null) return { id, event, reader, reason, atMs } as StoredEvent;
  if (event === 'crossed') return { id, event, epc, gate, direction, atMs } as StoredEvent;
  return { id, event, epc, from: row.from_zone, to: row.to_zone, reason, atMs } as StoredEvent;
}

/** As part of a transaction. */
export async function insertEvents(
  { kind }: Database,
  queries: Queries,
  events: readonly NewEvent[],
  nowMs: number,
): Promise<void> {
  // PostgreSQL hands out ids before the commit, so two writers could otherwise commit them out of order.
  if (kind === 'postgres' && events.length > 0) await sql`lock table events in exclusive mode`.execute(queries);
  for (let at = 0; at < events.length; at += EVENTS_A_STATEMENT) {
    const rows = events.slice(at, at + EVENTS_A_STATEMENT).map((event) => rowOf(event, nowMs));
    await queries.insertInto('events').values(rows).execute();
  }
}

export function eventsIn(database: Database): Events {
  const { read, write } = database;
  const all = read.selectFrom('events');
  const oldestFirst = all.selectAll().orderBy('id');
  const greatestId = sql<number>`coalesce(max(id), 0)`.as('id');
  return {
    async record(events, nowMs = Date.now()): Promise<void> {
      if (events.length > 0) await write((queries) => insertEvents(database, queries, events, nowMs));
    },
    async page({ epc, reader, kinds, after = 0, ...page }): Promise<Page<StoredEvent>> {
      const since = all.where(matching({ epc, reader }, 'events')).where('id', '>', after);
      const chosen = kinds ? since.where('event', 'in', kinds) : since;
      const rows = await paged(chosen.selectAll().orderBy('id', 'desc'), page).execute();
      const { count } = await chosen.select(countAll).executeTakeFirstOrThrow();
      return { items: rows.map(eventOf), total: count };
    },
    after: async (id, limit) => (await oldestFirst.where('id', '>', id).limit(limit).execute()).map(eventOf),
    newestId: async () => (await all.select(greatestId).executeTakeFirstOrThrow()).id,
    async downReaders(): Promise<string[]> {
      const lasts = all.select(greatestId).where('reader', 'is not', null).groupBy('reader');
      const rows = await all.select('reader').where('id', 'in', lasts).where('event', '=', 'reader-down').execute();
      return rows.map(({ reader }) => String(reader));
    },
    unpublished: async (limit) =>
      (await oldestFirst.where('unpublished', '=', sql.lit(1)).limit(limit).execute()).map(eventOf),
    markPublished: async (upToId) =>
      void (await write((queries) =>
        queries
          .updateTable('events')
          .set({ unpublished: 0 })
          .where('unpublished', '=', sql.lit(1))
          .where('id', '<=', upToId)
          .execute(),
      )),
    // The newest stays, so that a copy of the database goes on counting from its id.
    prune: async (beforeMs) =>
      void (await write((queries) =>
        queries
          .deleteFrom('events')
          .where('stored_ms', '<', beforeMs)
          .where('id', '<', all.select(greatestId))
          .execute(),
      )),
  };
}
