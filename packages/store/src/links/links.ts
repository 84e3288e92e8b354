import type { Link } from '@tagrange/contract';
import { type RawBuilder, type SqlBool, sql } from 'kysely';
import type { Database, Queries } from '../engine/database';
import { setValue } from '../key-values/key-values';
import { countAll, type LinkFilter, matching } from '../query/filter';
import { ALL_TIME, type Span, spanOf } from '../query/span';

export interface LinkState extends Link {
  id: number;
  revision: number;
  /** Its stored scans are unreliable here. */
  recut: Span | null;
  /** Live reads arrived here since the last claim. */
  fresh: Span | null;
  /** A time within its newest scan. */
  newestUs: number | null;
  pending: boolean;
}

export interface PendingQuery extends LinkFilter {
  /** Only links that have no estimate, or one that an import, a correction or a calibration has overtaken. */
  outdated?: boolean;
  /** Only links with reads that are in no scan yet. */
  uncut?: boolean;
}

/** An `unsettled` link is new, or has been outdated, so that its next fit may well change its estimate. */
export type QueueClass = 'hurried' | 'unsettled' | 'all';

const HURRY_MS = 30_000;
const TAGS_A_STATEMENT = 1000;

/** The queue of links that wait for a fit. */
export interface Links {
  state(id: number): Promise<LinkState | undefined>;
  states(ids: readonly number[]): Promise<LinkState[]>;
  find(filter: LinkFilter): Promise<LinkState[]>;
  /** The ids of waiting links, longest wait first. */
  pending(query: PendingQuery, limit?: number): Promise<number[]>;
  countPending(): Promise<number>;
  /** Takes the links' live reads into the span that the next fit recuts. */
  claim(...ids: number[]): Promise<void>;
  /**
   * Claims the `limit` links of a class that have waited longest, and with them their tags' other waiting links, since
   * a position needs estimates of one time. Each comes due again at `leaseEndMs`, unless its fit is stored.
   */
  claimDue(nowMs: number, leaseEndMs: number, limit: number, among?: QueueClass): Promise<number[]>;
  /** For tags that have moved, or that someone is watching: their links are `hurried` for the next half minute. */
  hurry(epcs: readonly string[], nowMs: number): Promise<void>;
  /** Makes every link that is due after `afterMs` due now. */
  hasten(afterMs: number, nowMs: number): Promise<void>;
  /** Changes a stored value that every fit depends on, and outdates every link with it. */
  outdateAll(entry: { key: string; value: string }, recut: boolean, nowMs: number): Promise<void>;
}

/** Has the links fitted again, and their scans recut in the span, and voids their fits under way. */
export async function outdate(
  queries: Queries,
  which: RawBuilder<SqlBool>,
  nowMs: number,
  recut?: Span,
): Promise<void> {
  const widened = recut && {
    recut_from_us: sql<number>`case when recut_from_us < ${recut.fromUs} then recut_from_us else ${recut.fromUs} end`,
    recut_to_us: sql<number>`case when recut_to_us > ${recut.toUs} then recut_to_us else ${recut.toUs} end`,
  };
  await queries
    .updateTable('links')
    .set({ outdated: 1, due_ms: nowMs, revision: sql`revision + 1`, ...widened })
    .where(which)
    .execute();
}

/** A span that is already claimed stays as it is, since a fit under way will clear it. */
const CLAIM = {
  recut_from_us: sql<number>`coalesce(recut_from_us, new_from_us)`,
  recut_to_us: sql<number>`coalesce(recut_to_us, new_to_us)`,
  new_from_us: sql<number>`case when recut_from_us is not null then new_from_us end`,
  new_to_us: sql<number>`case when recut_from_us is not null then new_to_us end`,
};

/** Each condition is spelt as its index is. */
function inClass(among: QueueClass, nowMs: number): RawBuilder<SqlBool> {
  if (among === 'hurried') return sql`hurried_ms > ${nowMs}`;
  return among === 'unsettled' ? sql`due_ms is not null and (settled = 0 or outdated = 1)` : sql`1 = 1`;
}

/** Hurried links are few, so sorting them beats a walk along the whole queue's index, which the sum rules out. */
function queueOrder(among: QueueClass): RawBuilder<number> {
  return among === 'hurried' ? sql`due_ms + 0` : sql`due_ms`;
}

async function statesWhere(queries: Queries, which: RawBuilder<SqlBool>): Promise<LinkState[]> {
  const rows = await queries
    .selectFrom('links')
    .selectAll()
    .where(which)
    .orderBy('epc')
    .orderBy('reader')
    .orderBy('antenna')
    .execute();
  return rows.map(({ id, epc, reader, antenna, revision, ...row }) => ({
    ...{ id, epc, reader, antenna, revision },
    recut: spanOf(row.recut_from_us, row.recut_to_us),
    fresh: spanOf(row.new_from_us, row.new_to_us),
    newestUs: row.newest_us,
    pending: row.due_ms !== null,
  }));
}

export function linksIn({ kind, read, write }: Database): Links {
  const waiting = read.selectFrom('links').where('due_ms', 'is not', null);
  return {
    state: async (id) => (await statesWhere(read, sql`id = ${id}`))[0],
    states: (ids) => statesWhere(read, sql`id in (${sql.join(ids)})`),
    find: (filter) => statesWhere(read, matching(filter)),

    async pending(query, limit = Number.MAX_SAFE_INTEGER): Promise<number[]> {
      let links = waiting.where(matching(query));
      if (query.outdated) links = links.where('outdated', '=', 1);
      if (query.uncut) links = links.where(sql<SqlBool>`coalesce(recut_from_us, new_from_us) is not null`);
      return (await links.select('id').orderBy('due_ms').limit(limit).execute()).map(({ id }) => id);
    },

    countPending: async () => (await waiting.select(countAll).executeTakeFirstOrThrow()).count,

    async claim(...ids): Promise<void> {
      await write((queries) => queries.updateTable('links').set(CLAIM).where('id', 'in', ids).execute());
    },

    async claimDue(nowMs, leaseEndMs, limit, among = 'all'): Promise<number[]> {
      const due = read.selectFrom('links').where('due_ms', '<=', nowMs);
      const first = await due
        .select('epc')
        .where(inClass(among, nowMs))
        .orderBy(queueOrder(among))
        .limit(limit)
        .execute();
      if (first.length === 0) return [];
      const ofTags = due.select('id').where(matching({ epcs: first.map(({ epc }) => epc) }));
      const rows = await write((queries) =>
        queries
          .updateTable('links')
          .set({ ...CLAIM, due_ms: leaseEndMs })
          .where('id', 'in', kind === 'postgres' ? ofTags.forUpdate().skipLocked() : ofTags)
          .returning('id')
          .execute(),
      );
      return rows.map(({ id }) => id);
    },

    async hurry(epcs, nowMs): Promise<void> {
      for (let at = 0; at < epcs.length; at += TAGS_A_STATEMENT) {
        const some = matching({ epcs: epcs.slice(at, at + TAGS_A_STATEMENT) });
        await write((queries) =>
          queries
            .updateTable('links')
            .set({ hurried_ms: nowMs + HURRY_MS })
            .where(some)
            .execute(),
        );
      }
    },

    outdateAll: ({ key, value }, recut, nowMs) =>
      write(async (queries) => {
        await setValue(queries, key, value);
        await outdate(queries, matching({}), nowMs, recut ? ALL_TIME : undefined);
      }),

    async hasten(afterMs, nowMs): Promise<void> {
      await write((queries) =>
        queries.updateTable('links').set({ due_ms: nowMs }).where('due_ms', '>', afterMs).execute(),
      );
    },
  };
}
