import type { Link, Read } from '@tagrange/contract';
import { type RawBuilder, type SqlBool, sql } from 'kysely';
import type { Database, Queries } from '../engine/database';
import { outdate } from '../links/links';
import { matching } from '../query/filter';
import type { Span } from '../query/span';
import { ABSENT, READ_KEYS } from './tables';

const PAGE_READS = 10_000;
const PAGE_LINKS = 1000;

export type StoredRead = Omit<Read, keyof Link> & { arrivalMs: number };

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
  /** Every read, a page at a time: by tag, reader, antenna, then time. */
  pages(filter: Partial<Link>): AsyncIterable<Read[]>;
}

const orNull = (column: string): RawBuilder<number | null> => sql`nullif(${sql.ref(column)}, ${sql.lit(ABSENT)})`;

function within(linkId: number, { fromUs, toUs }: Span): RawBuilder<SqlBool> {
  return sql`link_id = ${linkId} and time_us between ${fromUs} and ${toUs}`;
}

function arrived(arrivals: Arrivals): RawBuilder<SqlBool> {
  return sql`${within(arrivals.linkId, arrivals)} and arrival_ms >= ${arrivals.sinceMs}`;
}

function select(queries: Queries, which: RawBuilder<SqlBool>, limit = Number.MAX_SAFE_INTEGER): Promise<StoredRead[]> {
  return queries
    .selectFrom('reads')
    .select([
      'time_us as timeUs',
      orNull('frequency_mhz').as('frequencyMhz'),
      orNull('phase_rad').as('phaseRad'),
      orNull('rssi_dbm').as('rssiDbm'),
      'distance_m as distanceM',
      'arrival_ms as arrivalMs',
    ])
    .where(which)
    .orderBy(sql.raw(READ_KEYS.reads.join()))
    .limit(limit)
    .execute();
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
      const reads = await select(queries, rest, PAGE_READS);
      yield reads.map(({ timeUs, frequencyMhz, phaseRad, rssiDbm, distanceM }) => {
        return { epc, reader, antenna, timeUs, frequencyMhz, phaseRad, rssiDbm, distanceM };
      });
      if (reads.length < PAGE_READS) break;
      const last = reads[PAGE_READS - 1];
      const key = [last.timeUs, last.frequencyMhz ?? ABSENT, last.phaseRad ?? ABSENT, last.rssiDbm ?? ABSENT];
      rest = sql`link_id = ${id} and (time_us, frequency_mhz, phase_rad, rssi_dbm) > (${sql.join(key)})`;
    }
  }
}

export function readsIn({ read, write }: Database): Reads {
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
    within: (linkId, span) => select(read, within(linkId, span)),
    async timeAfter(linkId, span, count): Promise<number | undefined> {
      const reads = read.selectFrom('reads').select('time_us').where(within(linkId, span));
      return (await reads.orderBy('time_us').limit(1).offset(count).executeTakeFirst())?.time_us;
    },
    arrived: (arrivals) => select(read, arrived(arrivals)),
    measureArrived: (arrivals, distanceM, nowMs) =>
      measure(arrivals.linkId, arrivals, arrived(arrivals), distanceM, nowMs),
    remeasure: (linkId, span, wasM, distanceM, nowMs) =>
      measure(linkId, span, sql`${within(linkId, span)} and distance_m = ${wasM}`, distanceM, nowMs),
    pages: (filter) => pages(read, filter),
  };
}
