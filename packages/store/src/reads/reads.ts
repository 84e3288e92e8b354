import type { Link, Read } from '@tagrange/contract';
import { type RawBuilder, type SqlBool, sql } from 'kysely';
import type { Database, Queries } from '../engine/database';
import { outdate } from '../links/links';
import { matching } from '../query/filter';
import type { Span } from '../query/span';
import { type Mending, mendFrequencies, timeAfter } from './mend';
import { keyOf, type StoredRead, selectReads, within } from './rows';

const PAGE_READS = 10_000;
const PAGE_LINKS = 1000;

export type { StoredRead };

/** Those of a link's reads in a span that arrived since a time. */
export interface Arrivals extends Span {
  linkId: number;
  sinceMs: number;
}

export interface Reads {
  /** In time order. */
  within(linkId: number, span: Span): Promise<StoredRead[]>;
  /** The time of the read that has `count` of the span's reads before it. */
  timeAfter(linkId: number, span: Span, count: number): Promise<number | undefined>;
  arrived(arrivals: Arrivals): Promise<StoredRead[]>;
  /** Gives the reads a measured distance. */
  measureArrived(arrivals: Arrivals, distanceM: number, nowMs: number): Promise<void>;
  /** Changes the distance of the reads in the span that have the distance `wasM`. */
  remeasure(linkId: number, span: Span, wasM: number, distanceM: number | null, nowMs: number): Promise<void>;
  /** Looks up the frequency of every read that has a channel index. Returns how many changed. */
  mendFrequencies(mending: Mending, nowMs: number): Promise<number>;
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

export function readsIn(database: Database): Reads {
  const { read, write } = database;
  function measure(
    linkId: number,
    span: Span,
    which: RawBuilder<SqlBool>,
    distanceM: number | null,
    nowMs: number,
  ): Promise<void> {
    return write(async (queries) => {
      await outdate(queries, sql`id = ${linkId}`, nowMs, span);
      await queries.updateTable('reads').set({ distance_m: distanceM }).where(which).execute();
    });
  }

  return {
    within: (linkId, span) => selectReads(read, within(linkId, span)),
    timeAfter: (linkId, span, count) => timeAfter(read, linkId, span, count),
    arrived: (arrivals) => selectReads(read, arrived(arrivals)),
    measureArrived: (arrivals, distanceM, nowMs) =>
      measure(arrivals.linkId, arrivals, arrived(arrivals), distanceM, nowMs),
    remeasure: (linkId, span, wasM, distanceM, nowMs) =>
      measure(linkId, span, sql`${within(linkId, span)} and distance_m = ${wasM}`, distanceM, nowMs),
    mendFrequencies: (mending, nowMs) => mendFrequencies(database, mending, nowMs),
    pages: (filter) => pages(read, filter),
  };
}
