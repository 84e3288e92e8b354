import type { Link, Measurement, Page, PageRequest, Place } from '@tagrange/contract';
import { type RawBuilder, type SqlBool, sql } from 'kysely';
import type { Database } from '../engine/database';
import { compiledOnce } from '../query/compiled-once';
import { countAll, type LinkFilter, matching, paged } from '../query/filter';
import type { Span } from '../query/span';

/** Where a scan lies among its link's reads. */
export interface ScanBounds extends Measurement {
  startUs: number;
  /** How many reads at `startUs` belong to earlier scans. */
  skip: number;
  endUs: number;
  reads: number;
  channels: number;
  /** Of the read that arrived last. */
  arrivalMs: number;
}

export interface StoredScan extends ScanBounds {
  /** The same for as long as the scan's start is. */
  id: number;
  linkId: number;
}

export type LinkedScan = StoredScan & Link;

/** What one antenna heard of a spot. */
export type SpotScan = LinkedScan & { placeM: Place };

export interface HistoryScan extends LinkedScan {
  heardMs: number;
  /** The cached fit, and what it was made under. */
  ranging: string | null;
  inputsKey: string | null;
}

export interface ScanHistoryQuery extends LinkFilter, PageRequest {
  fromNewest?: boolean;
  /** Only scans that have reads from this time on. */
  sinceUs?: number;
  /** Only scans that have reads up to this time. */
  untilUs?: number;
}

export interface Scans {
  /** Those that start in the span, in order: the first `count`, or all. */
  startingIn(linkId: number, span: Span, count?: number): Promise<StoredScan[]>;
  /** The last `count` that start at or before a time, latest first. */
  lastBy(linkId: number, timeUs: number, count: number): Promise<StoredScan[]>;
  /** The span of the scans that got a read since a time. */
  spanArrivedSince(linkId: number, sinceMs: number): Promise<Span | null>;
  /** By antenna, distance, then time. */
  measured(filter: LinkFilter & { id?: number }): Promise<LinkedScan[]>;
  /** Those with a measured place, by tag, place, antenna, then time. */
  placed(filter: LinkFilter): Promise<SpotScan[]>;
  /** Those with no measured distance or place, oldest first. */
  history(query: ScanHistoryQuery): Promise<Page<HistoryScan>>;
  /** Caches fits, of those scans that have not changed since. */
  cache(fits: readonly HistoryScan[]): Promise<void>;
}

const COLUMNS = [
  'scans.id',
  'link_id as linkId',
  'start_us as startUs',
  'skip',
  'end_us as endUs',
  'reads',
  'channels',
  'distance_m as distanceM',
  'x_m',
  'y_m',
  'scans.arrival_ms as arrivalMs',
] as const;

/** True of a read or a scan that has neither a measured distance nor a measured place. */
export const UNMEASURED = sql<SqlBool>`distance_m is null and x_m is null`;

type PlaceColumns = { x_m: number | null; y_m: number | null };

function withPlaces<Row extends PlaceColumns>(rows: Row[]): (Omit<Row, keyof PlaceColumns> & { placeM?: Place })[] {
  return rows.map(({ x_m, y_m, ...scan }) => (x_m === null || y_m === null ? scan : { ...scan, placeM: [x_m, y_m] }));
}

function historyOrder({ fromNewest }: { fromNewest?: boolean }): RawBuilder<unknown> {
  const columns = ['start_us', 'epc', 'reader', 'antenna', 'skip'];
  return sql.raw(columns.map((column) => (fromNewest ? `${column} desc` : column)).join());
}

const startingIn = compiledOnce((queries, { linkId, fromUs, toUs, count }: Span & { linkId: number; count: number }) =>
  queries
    .selectFrom('scans')
    .select(COLUMNS)
    .where(sql<SqlBool>`link_id = ${linkId} and start_us between ${fromUs} and ${toUs}`)
    .orderBy(sql`start_us, skip`)
    .limit(count),
);

const lastBy = compiledOnce((queries, { linkId, timeUs, count }: Record<'linkId' | 'timeUs' | 'count', number>) =>
  queries
    .selectFrom('scans')
    .select(COLUMNS)
    .where(sql<SqlBool>`link_id = ${linkId} and start_us <= ${timeUs}`)
    .orderBy(sql`start_us desc, skip desc`)
    .limit(count),
);

export function scansIn({ read, write }: Database): Scans {
  const joined = read.selectFrom('scans').innerJoin('links', 'links.id', 'link_id');
  const LINKED = [...COLUMNS, 'epc', 'reader', 'antenna'] as const;
  return {
    startingIn: (linkId, { fromUs, toUs }, count = Number.MAX_SAFE_INTEGER) =>
      startingIn(read, { linkId, fromUs, toUs, count }).then(withPlaces),
    lastBy: (linkId, timeUs, count) => lastBy(read, { linkId, timeUs, count }).then(withPlaces),

    async spanArrivedSince(linkId, sinceMs): Promise<Span | null> {
      const { fromUs, toUs } = await read
        .selectFrom('scans')
        .select([sql<number | null>`min(start_us)`.as('fromUs'), sql<number>`max(end_us)`.as('toUs')])
        .where('link_id', '=', linkId)
        .where('arrival_ms', '>=', sinceMs)
        .executeTakeFirstOrThrow();
      return fromUs === null ? null : { fromUs, toUs };
    },

    measured: (filter) =>
      joined
        .select(LINKED)
        .where('distance_m', 'is not', null)
        .where(filter.id === undefined ? matching(filter) : sql<SqlBool>`scans.id = ${filter.id}`)
        .orderBy(sql`reader, antenna, distance_m, start_us, epc, skip`)
        .execute()
        .then(withPlaces),

    placed: (filter) =>
      joined
        .select(LINKED)
        .where('x_m', 'is not', null)
        .where(matching(filter))
        .orderBy(sql`epc, x_m, y_m, reader, antenna, start_us, skip`)
        .execute()
        .then((rows) => withPlaces(rows) as SpotScan[]),

    async history(query): Promise<Page<HistoryScan>> {
      let scans = joined.where(UNMEASURED).where(matching(query));
      if (query.sinceUs !== undefined) scans = scans.where('end_us', '>=', query.sinceUs);
      if (query.untilUs !== undefined) scans = scans.where('start_us', '<=', query.untilUs);
      const rows = scans
        .select([...LINKED, 'heard_ms as heardMs', 'ranging', 'basis as inputsKey'])
        .orderBy(historyOrder(query));
      const items = withPlaces(await paged(rows, query).execute());
      const { count } = await scans.select(countAll).executeTakeFirstOrThrow();
      return { items: query.fromNewest ? items.reverse() : items, total: count };
    },

    cache: (fits) =>
      write(async (queries) => {
        for (const { id, reads, endUs, inputsKey, ranging } of fits) {
          const unchanged = sql<SqlBool>`id = ${id} and reads = ${reads} and end_us = ${endUs}`;
          await queries.updateTable('scans').set({ basis: inputsKey, ranging }).where(unchanged).execute();
        }
      }),
  };
}
