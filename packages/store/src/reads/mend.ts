import type { Read } from '@tagrange/contract';
import { sql } from 'kysely';
import type { Database, Queries } from '../engine/database';
import { outdate } from '../links/links';
import { matching } from '../query/filter';
import { ALL_TIME, type Span } from '../query/span';
import type { LinkGroup } from './link-groups';
import { channelKeyOf, HAS_INDEX, keyOf, type StoredRead, selectReads, within } from './rows';

/** One transaction looks at about this many reads, so that ingest does not wait long for it. */
const STEP_READS = 20_000;

export interface Mending {
  reader: string;
  /** The frequency of each channel index, from 1. Reads whose index lies beyond it stay as they are. */
  hopTableMhz: readonly number[];
  /** When the reader hopped in this order. Always, if absent. */
  span?: Span;
}

/** New frequencies change what is fitted to a scan, even where its cuts stay as they were. */
export async function refitMended(queries: Queries, linkId: number, span: Span, nowMs: number): Promise<void> {
  await outdate(queries, sql`id = ${linkId}`, nowMs, span);
  await queries
    .updateTable('scans')
    .set({ basis: null, ranging: null })
    .where('link_id', '=', linkId)
    .where('start_us', '<=', span.toUs)
    .where('end_us', '>=', span.fromUs)
    .execute();
}

/**
 * Format 1 kept no channel index. When such a read is imported again, under any hop table or none, it is known by its
 * time, phase and RSSI, and is given its index. So it is not stored twice, and can be mended from then on.
 */
export async function addIndexes(queries: Queries, linkId: number, group: LinkGroup): Promise<void> {
  const indexed = group.reads.filter(({ channelIndex }) => channelIndex !== undefined);
  if (indexed.length === 0) return;
  const butChannel = ({ timeUs, phaseRad, rssiDbm }: Read | StoredRead): string => `${timeUs} ${phaseRad} ${rssiDbm}`;
  const taken = new Set<string>();
  const unindexed = new Map<string, StoredRead[]>();
  for (const stored of await selectReads(queries, within(linkId, group))) {
    if (stored.channelIndex !== undefined) taken.add(keyOf(stored).join());
    else unindexed.set(butChannel(stored), [...(unindexed.get(butChannel(stored)) ?? []), stored]);
  }
  // Reads whose frequency agrees are paired first.
  for (const exactly of [true, false]) {
    for (const read of indexed) {
      const alike = unindexed.get(butChannel(read)) ?? [];
      const at = alike.findIndex(({ frequencyMhz }) => !exactly || frequencyMhz === read.frequencyMhz);
      if (at < 0 || taken.has(keyOf(read).join())) continue;
      taken.add(keyOf(read).join());
      const [stored] = alike.splice(at, 1);
      await queries
        .updateTable('reads')
        .set({ frequency_mhz: channelKeyOf(read), indexed_mhz: stored.frequencyMhz })
        .where('link_id', '=', linkId)
        .where(sql<boolean>`(time_us, frequency_mhz, phase_rad, rssi_dbm) = (${sql.join(keyOf(stored))})`)
        .execute();
    }
  }
}

/** The time of the read that has `count` of the span's reads before it. */
export async function timeAfter(
  queries: Queries,
  linkId: number,
  span: Span,
  count: number,
): Promise<number | undefined> {
  const reads = queries.selectFrom('reads').select('time_us').where(within(linkId, span));
  return (await reads.orderBy('time_us').limit(1).offset(count).executeTakeFirst())?.time_us;
}

export async function mendFrequencies(
  { read, write }: Database,
  { reader, hopTableMhz, span = ALL_TIME }: Mending,
  nowMs: number,
): Promise<number> {
  if (hopTableMhz.length === 0) return 0;
  const cases = hopTableMhz.map((mhz, at) => sql`when ${sql.lit(-(at + 1))} then cast(${mhz} as double precision)`);
  const rightMhz = sql<number>`case frequency_mhz ${sql.join(cases, sql` `)} else indexed_mhz end`;
  const isWrong = sql`${HAS_INDEX} and indexed_mhz is distinct from ${rightMhz}`;

  async function mend(linkId: number, step: Span): Promise<number> {
    const wrong = sql<boolean>`${within(linkId, step)} and ${isWrong}`;
    const { fromUs, toUs } = await read
      .selectFrom('reads')
      .select([sql<number | null>`min(time_us)`.as('fromUs'), sql<number>`max(time_us)`.as('toUs')])
      .where(wrong)
      .executeTakeFirstOrThrow();
    if (fromUs === null) return 0;
    return write(async (queries) => {
      await refitMended(queries, linkId, { fromUs, toUs }, nowMs);
      const mended = queries.updateTable('reads').set({ indexed_mhz: rightMhz }).where(wrong);
      return Number((await mended.where(within(linkId, { fromUs, toUs })).executeTakeFirstOrThrow()).numUpdatedRows);
    });
  }

  let mended = 0;
  for (const { id } of await read.selectFrom('links').select('id').where(matching({ reader })).execute()) {
    for (let fromUs = span.fromUs; fromUs <= span.toUs; ) {
      const toUs = (await timeAfter(read, id, { fromUs, toUs: span.toUs }, STEP_READS)) ?? span.toUs;
      mended += await mend(id, { fromUs, toUs });
      fromUs = toUs + 1;
    }
  }
  return mended;
}
