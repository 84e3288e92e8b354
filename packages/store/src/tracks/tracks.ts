import type { Link, TrailPoint } from '@tagrange/contract';
import type { Database } from '../engine/database';
import { bulkInsert } from '../query/bulk-insert';
import { matching } from '../query/filter';

/** A tag whose reads have changed, and the time of the read that showed it. */
export interface Stir {
  epc: string;
  timeUs: number;
}

export interface RecentTrail {
  epc: string;
  /** Never empty. */
  points: TrailPoint[];
}

/** What the roles tell each other of moving tags. A still tag has no part in any of it. */
export interface Tracks {
  /** At most one for a tag. */
  stir(stirs: readonly Stir[], nowMs: number): Promise<void>;
  /** Latest first. */
  stirredSince(sinceMs: number, limit: number): Promise<(Stir & { stirredMs: number })[]>;
  /** These tags' links, and when a read last arrived at each. */
  linksOf(epcs: readonly string[]): Promise<(Link & { id: number; arrivalMs: number })[]>;
  keepTrails(trails: readonly RecentTrail[], nowMs: number): Promise<void>;
  trailsOf(epcs: readonly string[]): Promise<RecentTrail[]>;
  trailsSince(sinceMs: number): Promise<RecentTrail[]>;
  /** The EPCs of those. */
  placedSince(sinceMs: number): Promise<string[]>;
  prune(stirsBeforeMs: number, trailsBeforeMs: number): Promise<void>;
}

function parsed(rows: { epc: string; points: string }[]): RecentTrail[] {
  return rows.map(({ epc, points }) => ({ epc, points: JSON.parse(points) }));
}

/** So that concurrent transactions lock the rows in one order. */
function byEpc<T extends { epc: string }>(rows: readonly T[]): T[] {
  return rows.toSorted((a, b) => (a.epc < b.epc ? -1 : 1));
}

export function tracksIn(database: Database): Tracks {
  const { read, write } = database;
  const upsertStirs = bulkInsert(
    database,
    'stirs',
    ['epc', 'time_us', 'stirred_ms'],
    'on conflict (epc) do update set time_us = excluded.time_us, stirred_ms = excluded.stirred_ms',
  );
  const upsertTrails = bulkInsert(
    database,
    'trails',
    ['epc', 'updated_ms', 'points'],
    'on conflict (epc) do update set updated_ms = excluded.updated_ms, points = excluded.points',
  );
  const trails = read.selectFrom('trails');
  return {
    async stir(stirs, nowMs): Promise<void> {
      const values = byEpc(stirs).flatMap(({ epc, timeUs }) => [epc, timeUs, Math.floor(nowMs)]);
      await write((queries) => upsertStirs(queries, values));
    },
    stirredSince: (sinceMs, limit) =>
      read
        .selectFrom('stirs')
        .select(['epc', 'time_us as timeUs', 'stirred_ms as stirredMs'])
        .where('stirred_ms', '>=', Math.floor(sinceMs))
        .orderBy('stirred_ms', 'desc')
        .limit(limit)
        .execute(),
    linksOf: (epcs) =>
      read
        .selectFrom('links')
        .select(['id', 'epc', 'reader', 'antenna', 'arrival_ms as arrivalMs'])
        .where(matching({ epcs }))
        .execute(),
    async keepTrails(recent, nowMs): Promise<void> {
      const values = byEpc(recent).flatMap(({ epc, points }) => [epc, Math.floor(nowMs), JSON.stringify(points)]);
      await write((queries) => upsertTrails(queries, values));
    },
    trailsOf: async (epcs) =>
      epcs.length === 0 ? [] : parsed(await trails.selectAll().where('epc', 'in', epcs).execute()),
    trailsSince: async (sinceMs) =>
      byEpc(parsed(await trails.selectAll().where('updated_ms', '>=', Math.floor(sinceMs)).execute())),
    placedSince: async (sinceMs) =>
      (await trails.select('epc').where('updated_ms', '>=', Math.floor(sinceMs)).execute()).map(({ epc }) => epc),
    prune: (stirsBeforeMs, trailsBeforeMs) =>
      write(async (queries) => {
        await queries.deleteFrom('stirs').where('stirred_ms', '<', Math.floor(stirsBeforeMs)).execute();
        await queries.deleteFrom('trails').where('updated_ms', '<', Math.floor(trailsBeforeMs)).execute();
      }),
  };
}
