import type { Antenna, Refit } from '@tagrange/contract';
import { type Selectable, sql } from 'kysely';
import type { Database, Queries } from '../engine/database';
import { createdMs } from '../schema/format';
import type { Tables } from '../schema/tables';

const MAX_ATTEMPTS = 3;
const KEPT_REFITS = 1000;

export interface RefitOrder extends Partial<Antenna> {
  trigger: Refit['trigger'];
  /** The scheduled time. A second order for the same time is dropped. */
  slotMs?: number;
}

/** The log of refits, which is also their queue. Only the holder of the refit lock may start and finish one. */
export interface Refits {
  /** Returns its id, or that of a like order that still waits. Undefined if that slot was ordered before. */
  order(order: RefitOrder, nowMs: number): Promise<number | undefined>;
  get(id: number): Promise<Refit | undefined>;
  /** Oldest first. One that is `running` while the lock is free has lost its process. */
  unfinished(): Promise<(Refit & Partial<Antenna>)[]>;
  /** False if it has been started too often, each time by a process that died. */
  start(id: number, nowMs: number): Promise<boolean>;
  finish(id: number, result: Partial<Pick<Refit, 'antennas' | 'room' | 'error'>>, nowMs: number): Promise<void>;
  lastFinished(): Promise<Refit | null>;
  /** When a refit of every antenna was last ordered, or else when the database was made. */
  lastFullMs(): Promise<number>;
}

function refitOf(row: Selectable<Tables['refits']>): Refit {
  const iso = (timeMs: number | null): string | null => (timeMs === null ? null : new Date(timeMs).toISOString());
  return {
    id: row.id,
    trigger: row.origin,
    state: row.state,
    requestedAt: new Date(row.requested_ms).toISOString(),
    startedAt: iso(row.started_ms),
    finishedAt: iso(row.finished_ms),
    error: row.error,
    antennas: JSON.parse(row.outcomes),
    room: JSON.parse(row.room ?? 'null'),
  };
}

async function enqueue(queries: Queries, order: RefitOrder, nowMs: number): Promise<number | undefined> {
  const scope = { origin: order.trigger, reader: order.reader ?? null, antenna: order.antenna ?? null };
  const like = await queries
    .selectFrom('refits')
    .select('id')
    .where('state', '=', 'queued')
    .where((builder) => builder.and(scope))
    .executeTakeFirst();
  if (like) return like.id;
  const row = await queries
    .insertInto('refits')
    .values({
      ...scope,
      slot_ms: order.slotMs ?? null,
      state: 'queued',
      attempts: 0,
      requested_ms: nowMs,
      outcomes: '[]',
    })
    .onConflict((conflict) => conflict.column('slot_ms').doNothing())
    .returning('id')
    .executeTakeFirst();
  if (row)
    await queries
      .deleteFrom('refits')
      .where('id', '<=', row.id - KEPT_REFITS)
      .execute();
  return row?.id;
}

export function refitsIn({ read, write }: Database): Refits {
  const all = read.selectFrom('refits').selectAll();
  return {
    order: (order, nowMs) => write((queries) => enqueue(queries, order, nowMs)),

    get: async (id) => (await all.where('id', '=', id).execute()).map(refitOf)[0],

    async unfinished(): ReturnType<Refits['unfinished']> {
      const rows = await all.where('finished_ms', 'is', null).orderBy('id').execute();
      return rows.map((row) => ({
        ...refitOf(row),
        reader: row.reader ?? undefined,
        antenna: row.antenna ?? undefined,
      }));
    },

    async start(id, nowMs): Promise<boolean> {
      const { numUpdatedRows } = await write((queries) =>
        queries
          .updateTable('refits')
          .set({ state: 'running', started_ms: nowMs, attempts: sql`attempts + 1` })
          .where('id', '=', id)
          .where('attempts', '<', MAX_ATTEMPTS)
          .executeTakeFirstOrThrow(),
      );
      return numUpdatedRows > 0;
    },

    async finish(id, { antennas = [], room = null, error = null }, nowMs): Promise<void> {
      const state = error === null ? 'done' : 'failed';
      const outcomes = { outcomes: JSON.stringify(antennas), room: room && JSON.stringify(room) };
      const ending = { state, error, finished_ms: nowMs, ...outcomes } as const;
      await write((queries) => queries.updateTable('refits').set(ending).where('id', '=', id).execute());
    },

    async lastFinished(): Promise<Refit | null> {
      const row = await all.where('finished_ms', 'is not', null).orderBy('id', 'desc').limit(1).executeTakeFirst();
      return row ? refitOf(row) : null;
    },

    async lastFullMs(): Promise<number> {
      const full = all.where('reader', 'is', null).where('antenna', 'is', null);
      return (await full.orderBy('id', 'desc').limit(1).executeTakeFirst())?.requested_ms ?? createdMs(read);
    },
  };
}
