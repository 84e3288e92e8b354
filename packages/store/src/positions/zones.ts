import type { Page, PageRequest, ZoneEvent } from '@tagrange/contract';
import { type Selectable, sql } from 'kysely';
import type { Database } from '../engine/database';
import { countAll, paged } from '../query/filter';
import type { Tables } from '../schema/tables';

export interface ZoneChange extends Pick<ZoneEvent, 'epc' | 'from' | 'to'> {
  atMs: number;
  id?: number;
}

export interface LocatedTag {
  zone: string | null;
  /** When a read of it had last arrived. */
  arrivalMs: number;
}

/** The tags whose position has been published, and their passages between zones. */
export interface Zones {
  /** What was last noted of those of these tags that have been located. */
  of(epcs: readonly string[]): Promise<Map<string, LocatedTag>>;
  /** Located tags whose noted arrival is before this time. */
  arrivedBefore(timeMs: number): Promise<string[]>;
  /** Records each tag in its zone `to`, with an event where that differs from `from`. One transaction. */
  record(changes: readonly (ZoneChange & { arrivalMs: number })[]): Promise<void>;
  forget(epcs: readonly string[]): Promise<void>;
  /** Newest first. */
  events(query: PageRequest & { epc?: string }): Promise<Page<ZoneChange>>;
  /** Oldest first. */
  unpublished(limit: number): Promise<(ZoneChange & { id: number })[]>;
  markPublished(ids: readonly number[]): Promise<void>;
  pruneEvents(beforeMs: number): Promise<void>;
}

function changeOf({ epc, from_zone, to_zone, at_ms }: Selectable<Tables['zone_events']>): ZoneChange {
  return { epc, from: from_zone, to: to_zone, atMs: at_ms };
}

/** Lists of EPCs, changes and ids must not be empty. */
export function zonesIn({ read, write }: Database): Zones {
  return {
    async of(epcs): Promise<Map<string, LocatedTag>> {
      const rows = await read.selectFrom('located_tags').selectAll().where('epc', 'in', epcs).execute();
      return new Map(rows.map(({ epc, zone, arrival_ms }) => [epc, { zone, arrivalMs: arrival_ms }]));
    },
    async arrivedBefore(timeMs): Promise<string[]> {
      const rows = await read.selectFrom('located_tags').select('epc').where('arrival_ms', '<', timeMs).execute();
      return rows.map(({ epc }) => epc);
    },
    record: (changes) =>
      write(async (queries) => {
        await queries
          .insertInto('located_tags')
          .values(changes.map(({ epc, to, arrivalMs }) => ({ epc, zone: to, arrival_ms: arrivalMs })))
          .onConflict((conflict) =>
            conflict
              .column('epc')
              .doUpdateSet(({ ref }) => ({ zone: ref('excluded.zone'), arrival_ms: ref('excluded.arrival_ms') })),
          )
          .execute();
        const events = changes
          .filter(({ from, to }) => from !== to)
          .map(({ epc, from, to, atMs }) => ({
            epc,
            from_zone: from,
            to_zone: to,
            at_ms: atMs,
            unpublished: 1 as const,
          }));
        if (events.length > 0) await queries.insertInto('zone_events').values(events).execute();
      }),
    forget: async (epcs) =>
      void (await write((queries) => queries.deleteFrom('located_tags').where('epc', 'in', epcs).execute())),
    async events({ epc, ...page }): Promise<Page<ZoneChange>> {
      const all = read.selectFrom('zone_events');
      const chosen = epc === undefined ? all : all.where('epc', '=', epc);
      const rows = await paged(chosen.selectAll().orderBy('id', 'desc'), page).execute();
      const { count } = await chosen.select(countAll).executeTakeFirstOrThrow();
      return { items: rows.map(changeOf), total: count };
    },
    async unpublished(limit): Promise<(ZoneChange & { id: number })[]> {
      const waiting = read.selectFrom('zone_events').selectAll().where('unpublished', '=', sql.lit(1));
      return (await waiting.orderBy('id').limit(limit).execute()).map((row) => ({ ...changeOf(row), id: row.id }));
    },
    markPublished: async (ids) =>
      void (await write((queries) =>
        queries.updateTable('zone_events').set({ unpublished: 0 }).where('id', 'in', ids).execute(),
      )),
    pruneEvents: async (beforeMs) =>
      void (await write((queries) => queries.deleteFrom('zone_events').where('at_ms', '<', beforeMs).execute())),
  };
}
