import type { Link, NearbyTag, TagSummary } from '@tagrange/contract';
import { type SelectQueryBuilder, sql } from 'kysely';
import type { Database } from '../engine/database';
import { bulkInsert } from '../query/bulk-insert';
import { type LinkFilter, matching } from '../query/filter';
import type { Tables } from '../schema/tables';

/** A tag's newest position, in brief. */
export type BriefPlace = Pick<TagSummary, 'positionM' | 'radius95M' | 'likelyZone' | 'moving' | 'nearest'>;

/** What a place was worked out from: a digest of the layout, and the sum of the versions of the tag's estimates. */
export interface PlaceBasis {
  layout: string;
  versions: number;
}

export interface HeardTag extends BriefPlace {
  epc: string;
  heardMs: number;
  /** The zone that its events have left it in. */
  zone: string | null;
}

export interface HeardLink extends Link {
  heardMs: number;
  /** Of its estimate. Zero before the first. */
  version: number;
}

/** Up to `limit` tags in the order of their EPCs, from just after one. */
interface TagRange {
  after: string;
  limit: number;
}

/** Where each tag was last found. This is a copy for lists: positions themselves follow from the estimates. */
export interface Places {
  tags(range: TagRange, filter?: LinkFilter): Promise<HeardTag[]>;
  linksOf(epcs: readonly string[]): Promise<HeardLink[]>;
  /** Those in the range whose place is missing or has another basis, and the range's last tag unless it was the end. */
  outdated(range: TagRange, layout: string): Promise<{ epcs: string[]; last: string | undefined }>;
  save(places: readonly (BriefPlace & PlaceBasis & { epc: string })[]): Promise<void>;
  /** Drops the places of tags whose reads have all expired. */
  prune(): Promise<void>;
  /** The links with the strongest reads that have arrived since a time, strongest first. */
  strongest(filter: LinkFilter, sinceMs: number, spanMs: number, limit: number): Promise<Omit<NearbyTag, 'name'>[]>;
}

const COLUMNS = ['layout', 'versions', 'x_m', 'y_m', 'radius_m', 'likely_zone', 'moving', 'nearest'];
/** A read without an RSSI is stored with one far below this. */
const LEAST_RSSI_DBM = -1000;

export function placesIn(database: Database): Places {
  const { read, write } = database;
  const replacing = COLUMNS.map((column) => `${column} = excluded.${column}`).join(', ');
  const upsert = bulkInsert(database, 'places', ['epc', ...COLUMNS], `on conflict (epc) do update set ${replacing}`);
  const tagsIn = ({ after, limit }: TagRange): SelectQueryBuilder<Tables, 'links', { epc: string }> =>
    read
      .selectFrom('links')
      .select('links.epc')
      .where('links.epc', '>', after)
      .groupBy('links.epc')
      .orderBy('links.epc')
      .limit(limit);

  return {
    async tags(range, filter = {}): Promise<HeardTag[]> {
      const heard = tagsIn(range).where(matching(filter)).select(sql<number>`max(heard_ms)`.as('heard_ms'));
      const rows = await read
        .selectFrom(heard.as('heard'))
        .leftJoin('places', 'places.epc', 'heard.epc')
        .leftJoin('located_tags', 'located_tags.epc', 'heard.epc')
        .select(['heard.epc', 'heard_ms', 'zone', 'x_m', 'y_m', 'radius_m', 'likely_zone', 'moving', 'nearest'])
        .orderBy('heard.epc')
        .execute();
      return rows.map((row) => ({
        epc: row.epc,
        heardMs: row.heard_ms,
        zone: row.zone,
        likelyZone: row.likely_zone,
        positionM: row.x_m === null || row.y_m === null ? null : [row.x_m, row.y_m],
        radius95M: row.radius_m,
        moving: row.moving === 1,
        nearest: row.nearest === null ? null : JSON.parse(row.nearest),
      }));
    },

    linksOf: (epcs) =>
      read
        .selectFrom('links')
        .leftJoin('estimates', 'link_id', 'links.id')
        .select(['epc', 'reader', 'antenna', 'heard_ms as heardMs', sql<number>`coalesce(version, 0)`.as('version')])
        .where(matching({ epcs }))
        .execute(),

    async outdated(range, layout): Promise<{ epcs: string[]; last: string | undefined }> {
      const fitted = tagsIn(range)
        .innerJoin('estimates', 'link_id', 'links.id')
        .select(sql<number>`cast(sum(version) as bigint)`.as('sum'));
      const rows = await read
        .selectFrom(fitted.as('fitted'))
        .leftJoin('places', 'places.epc', 'fitted.epc')
        .select(['fitted.epc', 'sum', 'versions', 'layout'])
        .orderBy('fitted.epc')
        .execute();
      return {
        epcs: rows.filter((row) => row.layout !== layout || row.versions !== row.sum).map(({ epc }) => epc),
        last: rows[range.limit - 1]?.epc,
      };
    },

    async save(places): Promise<void> {
      const values = places.flatMap(({ epc, layout, versions, positionM, radius95M, likelyZone, moving, nearest }) => [
        ...[epc, layout, versions, positionM?.[0] ?? null, positionM?.[1] ?? null, radius95M],
        ...[likelyZone, moving ? 1 : 0, nearest && JSON.stringify(nearest)],
      ]);
      if (values.length > 0) await write((queries) => upsert(queries, values));
    },

    async prune(): Promise<void> {
      const isOrphan = sql<boolean>`not exists (select 1 from links where links.epc = places.epc)`;
      if (!(await read.selectFrom('places').select('epc').where(isOrphan).limit(1).executeTakeFirst())) return;
      await write((queries) => queries.deleteFrom('places').where(isOrphan).execute());
    },

    async strongest(filter, sinceMs, spanMs, limit): Promise<Omit<NearbyTag, 'name'>[]> {
      // Reads are indexed by the reader's clock, so the span is counted back from each link's last read.
      const recent = sql`from reads where link_id = links.id and rssi_dbm > ${LEAST_RSSI_DBM}
        and time_us > (select max(time_us) from reads where link_id = links.id) - ${1000 * spanMs}`;
      const heard = read
        .selectFrom('links')
        .select(['id', 'epc', 'reader', 'antenna', sql<number>`(select avg(rssi_dbm) ${recent})`.as('rssiDbm')])
        .where('heard_ms', '>=', sinceMs)
        .where(matching(filter));
      return read
        .selectFrom(heard.as('links'))
        .select(['epc', 'reader', 'antenna', 'rssiDbm', sql<number>`(select count(*) ${recent})`.as('reads')])
        .where('rssiDbm', 'is not', null)
        .orderBy('rssiDbm', 'desc')
        .limit(limit)
        .execute();
    },
  };
}
