import { sql } from 'kysely';
import type { Database, Queries } from '../engine/database';
import { outdate } from '../links/links';
import { matching } from '../query/filter';
import { ALL_TIME, type Span } from '../query/span';
import { HAS_INDEX, within } from './rows';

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
