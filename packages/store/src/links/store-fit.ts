import type { Estimate, Link, LinkSignal, Posterior } from '@tagrange/contract';
import { sql } from 'kysely';
import type { Database, Queries } from '../engine/database';
import { packPosterior } from '../estimates/posterior-bytes';
import { bulkInsert } from '../query/bulk-insert';
import { compiledOnce } from '../query/compiled-once';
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

type Heard = { arrival_ms: number; heard_ms: number };

/** One fit's news for its link's row. A null `settled` leaves the estimate for later, and `isRecut` is 0 or 1. */
type LinkNews = Record<'linkId' | 'revision' | 'nowMs' | 'isRecut', number> &
  Record<'newestUs' | 'settled' | 'recutFromUs' | 'recutToUs', number | null>;

const updateLink = compiledOnce((queries, news: LinkNews) => {
  const [isRecut, settled] = [sql`cast(${news.isRecut} as smallint) = 1`, sql`cast(${news.settled} as smallint)`];
  const nowMs = sql`cast(${news.nowMs} as bigint)`;
  return queries
    .updateTable('links')
    .set({
      revision: sql`revision + 1`,
      newest_us: news.newestUs,
      due_ms: sql`case
        when ${settled} is null then case when due_ms < ${nowMs} then due_ms else ${nowMs} end
        when new_from_us is not null or (not ${isRecut} and recut_from_us is not null) then ${nowMs} + ${sql.lit(REST_MS)}
      end`,
      outdated: sql`case when ${settled} is null then outdated else 0 end`,
      settled: sql`coalesce(${settled}, settled)`,
      recut_from_us: sql`case when ${isRecut} then ${news.recutFromUs} else recut_from_us end`,
      recut_to_us: sql`case when ${isRecut} then ${news.recutToUs} else recut_to_us end`,
    })
    .where('id', '=', news.linkId)
    .where('revision', '=', news.revision)
    .returning(['arrival_ms', 'heard_ms']);
});

/** Nothing if another fit has been stored, or the link outdated, since this one began. So an older fit never wins. */
async function takeLink(queries: Queries, fit: LinkFit, { nowMs }: FitClock): Promise<Heard | undefined> {
  const { linkId, revision, newestUs, recut, newest } = fit;
  const [heard] = await updateLink(queries, {
    linkId,
    revision,
    nowMs,
    newestUs,
    settled: newest === undefined ? null : Number(fit.settled ?? false),
    isRecut: Number(recut !== undefined),
    recutFromUs: recut?.remaining?.fromUs ?? null,
    recutToUs: recut?.remaining?.toUs ?? null,
  });
  return heard;
}

const SCAN_KEY = ['link_id', 'start_us', 'skip'];
const SCAN_COLUMNS = ['end_us', 'reads', 'channels', 'distance_m', 'x_m', 'y_m', 'arrival_ms'];
const ESTIMATE_COLUMNS = ['updated_ms', 'arrival_ms', 'stale', 'unpublished', 'estimate', 'posterior', 'signal'];

const replacing = (columns: string[]): string => columns.map((column) => `${column} = excluded.${column}`).join();

function scanValues({ linkId, recut }: LinkFit): unknown[] {
  return (recut?.changed ?? []).flatMap(({ startUs, skip, endUs, reads, channels, distanceM, placeM, arrivalMs }) => [
    ...[linkId, startUs, skip],
    ...[endUs, reads, channels, distanceM, placeM?.[0] ?? null, placeM?.[1] ?? null, arrivalMs],
  ]);
}

function estimateValues({ linkId, newest }: LinkFit, heard: Heard, { nowMs, staleBeforeMs }: FitClock): unknown[] {
  if (newest === undefined) return [];
  return [
    ...[linkId, 1, 0],
    ...[nowMs, heard.arrival_ms, heard.heard_ms < staleBeforeMs ? 1 : 0, 1],
    newest && JSON.stringify(newest.estimate),
    newest?.posterior ? packPosterior(newest.posterior) : null,
    newest?.signal ? JSON.stringify(newest.signal) : null,
  ];
}

async function removeScans(queries: Queries, ids: readonly number[]): Promise<void> {
  for (let at = 0; at < ids.length; at += SCANS_A_STATEMENT) {
    await queries
      .deleteFrom('scans')
      .where('id', 'in', ids.slice(at, at + SCANS_A_STATEMENT))
      .execute();
  }
}

/** Makes the function that stores a fit. Fits that are handed in together share one transaction. */
export function fitStorer(database: Database): (fit: LinkFit, clock: FitClock) => Promise<boolean> {
  const upsertScans = bulkInsert(
    database,
    'scans',
    [...SCAN_KEY, ...SCAN_COLUMNS],
    `on conflict (${SCAN_KEY.join()}) do update set ${replacing(SCAN_COLUMNS)}, basis = null, ranging = null`,
  );
  const upsertEstimates = bulkInsert(
    database,
    'estimates',
    ['link_id', 'version', 'retained', ...ESTIMATE_COLUMNS],
    `on conflict (link_id) do update set ${replacing(ESTIMATE_COLUMNS)}, version = estimates.version + 1`,
  );
  let open: { entries: [LinkFit, FitClock][]; stored: Promise<Set<LinkFit>> } | undefined;

  async function storeAll(entries: [LinkFit, FitClock][]): Promise<Set<LinkFit>> {
    await Promise.resolve();
    open = undefined;
    // In the order in which a commit locks links, so that the two do not deadlock.
    entries.sort(([a], [b]) => (linkKey(a.link) < linkKey(b.link) ? -1 : 1));
    return database.write(async (queries) => {
      const stored = new Set<LinkFit>();
      const estimates: unknown[] = [];
      for (const [fit, clock] of entries) {
        const heard = await takeLink(queries, fit, clock);
        if (!heard) continue;
        stored.add(fit);
        estimates.push(...estimateValues(fit, heard, clock));
      }
      const removedIds = [...stored].flatMap(({ recut }) => recut?.removedIds ?? []);
      await removeScans(queries, removedIds);
      await upsertScans(queries, [...stored].flatMap(scanValues));
      await upsertEstimates(queries, estimates);
      const added = [...stored].reduce((count, { recut }) => count + (recut?.added ?? 0), 0);
      await addToCounters(queries, { scans: added - removedIds.length });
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
