import type { Estimate, Link } from '@tagrange/contract';
import { type RawBuilder, type SqlBool, sql } from 'kysely';
import type { Database } from '../engine/database';
import { parseEstimate } from './estimates';

/** What a link's retained topic should say. */
export interface Topic extends Link {
  linkId: number;
  version: number;
  /** Null clears the topic. */
  estimate: Estimate | null;
}

/** The estimates as the broker should have them. A topic whose last read arrived before `expiredBeforeMs` is cleared. */
export interface Outbox {
  /** Topics that have changed or expired since they were last published. */
  waiting(expiredBeforeMs: number, limit: number): Promise<Topic[]>;
  /** Topics that the broker should hold already, from just after a link's id. */
  retained(afterLinkId: number, expiredBeforeMs: number, limit: number): Promise<Topic[]>;
  /** A topic that has changed again meanwhile keeps waiting. */
  markPublished(topics: readonly Topic[]): Promise<void>;
  /** Looks at the next few thousand estimates, and marks as stale those of tags last heard before `staleBeforeMs`. */
  markStale(staleBeforeMs: number, nowMs: number): Promise<void>;
}

/** A look at more would keep the thread from answering for over a few milliseconds. */
const STALE_A_LOOK = 2000;
/** Spelt as its index is. */
const LIVE = sql<SqlBool>`stale = 0`;

export function outboxIn({ read, write }: Database): Outbox {
  const joined = read.selectFrom('estimates').innerJoin('links', 'links.id', 'link_id');
  let lookedUpToId = 0;

  async function topics(
    which: RawBuilder<SqlBool>,
    order: string,
    expiredBeforeMs: number,
    limit: number,
  ): Promise<Topic[]> {
    const rows = await joined
      .select(['link_id as linkId', 'version', 'epc', 'reader', 'antenna', 'estimate', 'stale', 'estimates.arrival_ms'])
      .where(which)
      .orderBy(sql.ref(order))
      .limit(limit)
      .execute();
    return rows.map(({ estimate, stale, arrival_ms, ...topic }) => ({
      ...topic,
      estimate: estimate === null || arrival_ms < expiredBeforeMs ? null : parseEstimate(estimate, stale === 1),
    }));
  }

  return {
    async waiting(expiredBeforeMs, limit): Promise<Topic[]> {
      const expired = sql<SqlBool>`retained = 1 and estimates.arrival_ms < ${expiredBeforeMs} and unpublished = 0`;
      const changed = await topics(sql`unpublished = 1`, 'updated_ms', expiredBeforeMs, limit);
      return [...changed, ...(await topics(expired, 'estimates.arrival_ms', expiredBeforeMs, limit - changed.length))];
    },

    retained: (afterLinkId, expiredBeforeMs, limit) =>
      topics(sql`link_id > ${afterLinkId} and retained = 1`, 'link_id', expiredBeforeMs, limit),

    markPublished: (published) =>
      write(async (queries) => {
        for (const retained of [0, 1] as const) {
          const some = published.filter(({ estimate }) => Number(estimate !== null) === retained);
          if (some.length === 0) continue;
          const versions = some.map(({ linkId, version }) => sql`when ${linkId} then cast(${version} as bigint)`);
          const unpublished = sql<
            0 | 1
          >`case when version = case link_id ${sql.join(versions, sql` `)} end then 0 else 1 end`;
          const ids = some.map(({ linkId }) => linkId);
          await queries.updateTable('estimates').set({ retained, unpublished }).where('link_id', 'in', ids).execute();
        }
      }),

    async markStale(staleBeforeMs, nowMs): Promise<void> {
      const live = read.selectFrom('estimates').select('link_id').where(LIVE).where('link_id', '>', lookedUpToId);
      const last = await live.orderBy('link_id').offset(STALE_A_LOOK).limit(1).executeTakeFirst();
      const heardMs = sql<number>`(select heard_ms from links where links.id = link_id)`;
      const silent = (last ? live.where('link_id', '<=', last.link_id) : live).where(heardMs, '<', staleBeforeMs);
      lookedUpToId = last?.link_id ?? 0;
      if (!(await silent.limit(1).executeTakeFirst())) return;
      await write((queries) =>
        queries
          .updateTable('estimates')
          .set({ stale: 1, unpublished: 1, updated_ms: nowMs, version: sql`version + 1` })
          .where('link_id', 'in', silent)
          .where(heardMs, '<', staleBeforeMs)
          .execute(),
      );
    },
  };
}
