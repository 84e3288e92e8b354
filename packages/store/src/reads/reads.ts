import type { Link, Read } from '@tagrange/contract';
import { type RawBuilder, type SqlBool, sql } from 'kysely';
import type { Database, Queries } from '../engine/database';
import { matching } from '../query/filter';
import type { Span } from '../query/span';
import { type MeasuredChange, measure, type Stretch } from './measure';
import { type Mending, mendFrequencies, timeAfter } from './mend';
import { HAS_INDEX, keyOf, readsWithin, type StoredRead, selectReads, within } from './rows';

const PAGE_READS = 10_000;
const PAGE_LINKS = 1000;

/** Those of a link's reads in a span that arrived since a time. */
export interface Arrivals extends Span {
  linkId: number;
  sinceMs: number;
}

export interface ReadExtras {
  places: boolean;
  channelIndexes: boolean;
  readCounts: boolean;
  powers: boolean;
}

export interface Reads {
  /** In time order. */
  within(linkId: number, span: Span): Promise<StoredRead[]>;
  /** The time of the read that has `count` of the span's reads before it. */
  timeAfter(linkId: number, span: Span, count: number): Promise<number | undefined>;
  arrived(arrivals: Arrivals): Promise<StoredRead[]>;
  /** Gives the reads a measured distance or place, or takes it away: all of them in one transaction. */
  measure(stretches: readonly Stretch[], change: MeasuredChange, nowMs: number): Promise<void>;
  /** Looks up the frequency of every read that has a channel index. Returns how many changed. */
  mendFrequencies(mending: Mending, nowMs: number): Promise<number>;
  /** Which of the optional fields any of these links' reads has. */
  extras(filter: Partial<Link>): Promise<ReadExtras>;
  /** Every read, a page at a time: by tag, reader, antenna, then time. */
  pages(filter: Partial<Link>): AsyncIterable<Read[]>;
}

function arrived(arrivals: Arrivals): RawBuilder<SqlBool> {
  return sql`${within(arrivals.linkId, arrivals)} and arrival_ms >= ${arrivals.sinceMs}`;
}

async function* linksInOrder(queries: Queries, filter: Partial<Link>): AsyncIterable<Link & { id: number }> {
  let after = sql<SqlBool>`1 = 1`;
  for (;;) {
    const links = await queries
      .selectFrom('links')
      .select(['id', 'epc', 'reader', 'antenna'])
      .where(matching(filter))
      .where(after)
      .orderBy(sql`epc, reader, antenna`)
      .limit(PAGE_LINKS)
      .execute();
    yield* links;
    if (links.length < PAGE_LINKS) return;
    const { epc, reader, antenna } = links[PAGE_LINKS - 1];
    after = sql`(epc, reader, antenna) > (${epc}, ${reader}, ${antenna})`;
  }
}

async function* pages(queries: Queries, filter: Partial<Link>): AsyncIterable<Read[]> {
  for await (const { id, epc, reader, antenna } of linksInOrder(queries, filter)) {
    let rest = sql<SqlBool>`link_id = ${id}`;
    for (;;) {
      const reads = await selectReads(queries, rest, PAGE_READS);
      yield reads.map(({ arrivalMs: _, ...read }) => ({ epc, reader, antenna, ...read }));
      if (reads.length < PAGE_READS) break;
      const last = sql.join(keyOf(reads[PAGE_READS - 1]));
      rest = sql`link_id = ${id} and (time_us, frequency_mhz, phase_rad, rssi_dbm) > (${last})`;
    }
  }
}

async function extras(queries: Queries, filter: Partial<Link>): Promise<ReadExtras> {
  const any = (condition: RawBuilder<SqlBool>): RawBuilder<number | null> =>
    sql`max(case when ${condition} then 1 else 0 end)`;
  const { places, indexes, counts, powers } = await queries
    .selectFrom('reads')
    .select([
      any(sql`x_m is not null`).as('places'),
      any(HAS_INDEX).as('indexes'),
      any(sql`read_count is not null`).as('counts'),
      any(sql`power_dbm is not null`).as('powers'),
    ])
    .where('link_id', 'in', queries.selectFrom('links').select('id').where(matching(filter)))
    .executeTakeFirstOrThrow();
  return { places: places === 1, channelIndexes: indexes === 1, readCounts: counts === 1, powers: powers === 1 };
}

export function readsIn(database: Database): Reads {
  const { read } = database;
  return {
    within: (linkId, span) => readsWithin(read, linkId, span),
    timeAfter: (linkId, span, count) => timeAfter(read, linkId, span, count),
    arrived: (arrivals) => selectReads(read, arrived(arrivals)),
    measure: (stretches, change, nowMs) => measure(database, stretches, change, nowMs),
    mendFrequencies: (mending, nowMs) => mendFrequencies(database, mending, nowMs),
    extras: (filter) => extras(read, filter),
    pages: (filter) => pages(read, filter),
  };
}
