import type { Estimate, LinkSignal, Page, PageRequest, Posterior } from '@tagrange/contract';
import { sql } from 'kysely';
import type { Database } from '../engine/database';
import { countAll, type LinkFilter, matching, paged } from '../query/filter';
import { unpackPosterior } from './posterior-bytes';

/** A link's newest estimate. */
export interface Sighting {
  estimate: Estimate;
  posterior: Posterior | null;
  signal: LinkSignal | null;
  /** When the tag was last heard here. For a recording, that is the time of its last read. */
  heardMs: number;
  /** When a read last arrived. */
  arrivalMs: number;
}

export interface EstimateChange {
  linkId: number;
  version: number;
  /** Parsed when it is asked for, since a watcher has seen most versions before. */
  readonly estimate: Estimate;
}

/** Lists are by EPC, reader and antenna. A tag last heard before `staleBeforeMs` is stale. */
export interface Estimates {
  page(query: LinkFilter & PageRequest, staleBeforeMs: number): Promise<Page<Estimate>>;
  sightings(query: LinkFilter & PageRequest, staleBeforeMs: number): Promise<Sighting[]>;
  /** The EPCs that have an estimate, from just `after` one. */
  tags(query: PageRequest & { after?: string }): Promise<string[]>;
  countTags(): Promise<number>;
  /** The latest `limit` that were written, or turned stale, since a time. */
  changedSince(sinceMs: number, limit: number, staleBeforeMs: number): Promise<EstimateChange[]>;
}

export function parseEstimate(text: string | null, stale: boolean): Estimate {
  return { ...JSON.parse(String(text)), stale };
}

export function estimatesIn({ read }: Database): Estimates {
  const current = read
    .selectFrom('links')
    .innerJoin('estimates', 'link_id', 'links.id')
    .where('estimate', 'is not', null);
  // The same rows as `current`, found from the indexes alone.
  const counted = read
    .selectFrom('links')
    .innerJoin('estimates', 'link_id', 'links.id')
    .where('link_id', 'not in', read.selectFrom('estimates').select('link_id').where('estimate', 'is', null))
    .select(countAll);
  const inOrder = current.select(['estimate', 'heard_ms']).orderBy(sql`epc, reader, antenna`);
  return {
    async page(query, staleBeforeMs): Promise<Page<Estimate>> {
      const rows = await paged(inOrder.where(matching(query)), query).execute();
      const items = rows.map((row) => parseEstimate(row.estimate, row.heard_ms < staleBeforeMs));
      if (!query.offset && items.length < (query.limit ?? Infinity)) return { items, total: items.length };
      const { count } = await counted.where(matching(query)).executeTakeFirstOrThrow();
      return { items, total: count };
    },

    async sightings(query, staleBeforeMs): Promise<Sighting[]> {
      const rows = await paged(
        inOrder.select(['posterior', 'signal', 'links.arrival_ms']).where(matching(query)),
        query,
      ).execute();
      return rows.map((row) => ({
        estimate: parseEstimate(row.estimate, row.heard_ms < staleBeforeMs),
        posterior: row.posterior && unpackPosterior(row.posterior),
        signal: JSON.parse(row.signal ?? 'null'),
        heardMs: row.heard_ms,
        arrivalMs: row.arrival_ms,
      }));
    },

    async tags({ after = '', ...page }): Promise<string[]> {
      const rows = await paged(
        current.select('epc').distinct().where('epc', '>', after).orderBy('epc'),
        page,
      ).execute();
      return rows.map(({ epc }) => epc);
    },

    countTags: async () =>
      (await current.select(sql<number>`count(distinct epc)`.as('count')).executeTakeFirstOrThrow()).count,

    async changedSince(sinceMs, limit, staleBeforeMs): Promise<EstimateChange[]> {
      const rows = await current
        .select(['link_id', 'version', 'estimate', 'heard_ms'])
        .where('updated_ms', '>=', sinceMs)
        .orderBy('updated_ms', 'desc')
        .limit(limit)
        .execute();
      return rows.map(({ link_id, version, estimate, heard_ms }) => ({
        linkId: link_id,
        version,
        get estimate(): Estimate {
          return parseEstimate(estimate, heard_ms < staleBeforeMs);
        },
      }));
    },
  };
}
