import type { Estimate, Link, LinkSignal, Posterior } from '@tagrange/contract';
import { sql } from 'kysely';
import type { Database, Queries } from '../engine/database';
import { packPosterior } from '../estimates/posterior-bytes';
import type { Span } from '../query/span';
import { linkKey } from '../reads/link-groups';
import type { ScanBounds } from '../scans/scans';
import { addToCounters } from '../status/counters';

/** A live link rests this long between fits. */
const REST_MS = 1000;
const SCANS_A_STATEMENT = 500;

/** What a fit worked out for one link. */
export interface LinkFit {
  linkId: number;
  link: Link;
  /** That it started from. */
  revision: number;
  /** Absent if there was nothing to recut. */
  recut?: { removedIds: number[]; added: number; changed: ScanBounds[]; remaining: Span | null };
  newestUs: number | null;
  /** More reads of a still tag would hardly change the estimate. */
  settled?: boolean;
  /** Absent if the estimate is left for later, and null if the newest scan has expired. */
  newest?: { estimate: Estimate; posterior: Posterior | null; signal?: LinkSignal | null } | null;
}

export interface FitClock {
  nowMs: number;
  /** A tag last heard before this is stale. */
  staleBeforeMs: number;
}

async function storeScans(queries: Queries, linkId: number, recut: NonNullable<LinkFit['recut']>): Promise<void> {
  for (let at = 0; at < recut.removedIds.length; at += SCANS_A_STATEMENT) {
    await queries
      .deleteFrom('scans')
      .where('id', 'in', recut.removedIds.slice(at, at + SCANS_A_STATEMENT))
      .execute();
  }
  for (let at = 0; at < recut.changed.length; at += SCANS_A_STATEMENT) {
    const rows = recut.changed.slice(at, at + SCANS_A_STATEMENT).map(({ skip, reads, channels, ...scan }) => ({
      ...{ link_id: linkId, start_us: scan.startUs, skip, end_us: scan.endUs, reads, channels },
      ...{
        distance_m: scan.distanceM,
        x_m: scan.placeM?.[0] ?? null,
        y_m: scan.placeM?.[1] ?? null,
        arrival_ms: scan.arrivalMs,
      },
    }));
    await queries
      .insertInto('scans')
      .values(rows)
      .onConflict((conflict) =>
        conflict.columns(['link_id', 'start_us', 'skip']).doUpdateSet({
          end_us: sql`excluded.end_us`,
          reads: sql`excluded.reads`,
          channels: sql`excluded.channels`,
          distance_m: sql`excluded.distance_m`,
          x_m: sql`excluded.x_m`,
          y_m: sql`excluded.y_m`,
          arrival_ms: sql`excluded.arrival_ms`,
          basis: null,
          ranging: null,
        }),
      )
      .execute();
  }
}

async function storeEstimate(
  queries: Queries,
  { linkId, newest }: LinkFit,
  link: { arrival_ms: number; heard_ms: number },
  { nowMs, staleBeforeMs }: FitClock,
): Promise<void> {
  const values = {
    updated_ms: nowMs,
    arrival_ms: link.arrival_ms,
    stale: link.heard_ms < staleBeforeMs ? 1 : 0,
    unpublished: 1,
    estimate: newest ? JSON.stringify(newest.estimate) : null,
    posterior: newest?.posterior ? packPosterior(newest.posterior) : null,
    signal: newest?.signal ? JSON.stringify(newest.signal) : null,
  } as const;
  await queries
    .insertInto('estimates')
    .values({ link_id: linkId, version: 1, retained: 0, ...values })
    .onConflict((conflict) =>
      conflict.column('link_id').doUpdateSet({ ...values, version: sql`estimates.version + 1` }),
    )
    .execute();
}

/** Stores a fit, unless another has been stored, or the link outdated, since it began. So an older one never wins. */
async function storeFit(queries: Queries, fit: LinkFit, clock: FitClock): Promise<boolean> {
  const { linkId, revision, recut, newest } = fit;
  const unfinished = sql`new_from_us is not null ${recut ? sql`` : sql`or recut_from_us is not null`}`;
  const queueing =
    newest === undefined
      ? { due_ms: sql<number>`case when due_ms < ${clock.nowMs} then due_ms else ${clock.nowMs} end` }
      : {
          due_ms: sql<number>`case when ${unfinished} then cast(${clock.nowMs + REST_MS} as bigint) end`,
          outdated: 0 as const,
          settled: fit.settled ? (1 as const) : (0 as const),
        };
  const link = await queries
    .updateTable('links')
    .set({
      revision: revision + 1,
      newest_us: fit.newestUs,
      ...queueing,
      ...(recut && { recut_from_us: recut.remaining?.fromUs ?? null, recut_to_us: recut.remaining?.toUs ?? null }),
    })
    .where('id', '=', linkId)
    .where('revision', '=', revision)
    .returning(['arrival_ms', 'heard_ms'])
    .executeTakeFirst();
  if (!link) return false;
  if (recut) await storeScans(queries, linkId, recut);
  if (newest !== undefined) await storeEstimate(queries, fit, link, clock);
  return true;
}

/** Makes the function that stores a fit. Fits that are handed in together share one transaction. */
export function fitStorer({ write }: Database): (fit: LinkFit, clock: FitClock) => Promise<boolean> {
  let open: { entries: [LinkFit, FitClock][]; stored: Promise<Set<LinkFit>> } | undefined;

  async function storeAll(entries: [LinkFit, FitClock][]): Promise<Set<LinkFit>> {
    await Promise.resolve();
    open = undefined;
    // In the order in which a commit locks links, so that the two do not deadlock.
    entries.sort(([a], [b]) => (linkKey(a.link) < linkKey(b.link) ? -1 : 1));
    return write(async (queries) => {
      const stored = new Set<LinkFit>();
      let scans = 0;
      for (const [fit, clock] of entries) {
        if (!(await storeFit(queries, fit, clock))) continue;
        stored.add(fit);
        if (fit.recut) scans += fit.recut.added - fit.recut.removedIds.length;
      }
      await addToCounters(queries, { scans });
      return stored;
    });
  }

  return async (fit, clock) => {
    if (!open) {
      const entries: [LinkFit, FitClock][] = [];
      open = { entries, stored: storeAll(entries) };
    }
    open.entries.push([fit, clock]);
    return (await open.stored).has(fit);
  };
}
