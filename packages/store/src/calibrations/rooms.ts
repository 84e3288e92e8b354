import type { RoomReport, StoredRoom } from '@tagrange/contract';
import { sql } from 'kysely';
import type { Database, Queries } from '../engine/database';
import { outdate } from '../links/links';
import { paged } from '../query/filter';
import { addToCounters } from '../status/counters';
import { insertCalibration, type NewCalibration, putInForce } from './rows';

export interface NewRoom {
  promoted: boolean;
  reason: string | null;
  /** A digest of what it was fitted to. */
  inputs: string;
  report: RoomReport;
  /** Plain JSON. */
  model: unknown;
  /** What the model says of each antenna that has no points of its own. */
  calibrations: Pick<NewCalibration, 'reader' | 'antenna' | 'calibration'>[];
}

export interface RoomEntry {
  id: number;
  promoted: boolean;
  inForce: boolean;
  inputs: string;
  calibrationIds: number[];
}

/** The fits of the site's one model. Each goes in and out of force together with the calibrations that follow from it. */
export interface Rooms {
  /** A promoted one is put in force. */
  add(room: NewRoom, nowMs: number): Promise<{ id: number; calibrationIds: number[] }>;
  /** Puts one in force with these of its calibrations, and has every link fitted again. */
  use(id: number, calibrationIds: readonly number[], nowMs: number): Promise<void>;
  idInForce(): Promise<number | null>;
  load(id: number): Promise<unknown>;
  /** Newest first. */
  list(query: { id?: number; limit?: number }): Promise<StoredRoom[]>;
  /** All of them without their contents, newest first. */
  lineage(): Promise<RoomEntry[]>;
  /** The tags that two antennas or more have heard, most recently heard first. */
  tagsHeardTwice(limit: number): Promise<{ epc: string; links: number }[]>;
}

async function use(queries: Queries, id: number, calibrationIds: readonly number[], nowMs: number): Promise<void> {
  await queries
    .updateTable('rooms')
    .set({ in_force: sql`case when id = ${id} then 1 else 0 end` })
    .where((where) => where.or([where('id', '=', id), where('in_force', '=', 1)]))
    .execute();
  for (const calibrationId of calibrationIds) {
    const calibration = queries.selectFrom('calibrations').select(['id', 'reader', 'antenna']);
    await putInForce(queries, await calibration.where('id', '=', calibrationId).executeTakeFirstOrThrow(), nowMs);
  }
  // An estimate that an earlier release stored has no signal, and the room can do nothing without one.
  await outdate(queries, sql`outdated = 0 and id in (select link_id from estimates where signal is null)`, nowMs);
  await addToCounters(queries, { calibrationChanges: 1 });
}

export function roomsIn({ read, write }: Database): Rooms {
  const rooms = read.selectFrom('rooms').orderBy('id', 'desc');
  return {
    add: ({ promoted, reason, inputs, report, model, calibrations }, nowMs) =>
      write(async (queries) => {
        const calibrationIds: number[] = [];
        for (const calibration of calibrations) {
          calibrationIds.push(await insertCalibration(queries, { ...calibration, promoted, reason, inputs }, nowMs));
        }
        const { id } = await queries
          .insertInto('rooms')
          .values({
            ...{ fitted_ms: nowMs, promoted: promoted ? 1 : 0, in_force: 0, reason, inputs },
            report: JSON.stringify(report),
            model: JSON.stringify(model),
            calibration_ids: JSON.stringify(calibrationIds),
          })
          .returning('id')
          .executeTakeFirstOrThrow();
        if (promoted) await use(queries, id, calibrationIds, nowMs);
        return { id, calibrationIds };
      }),

    use: (id, calibrationIds, nowMs) => write((queries) => use(queries, id, calibrationIds, nowMs)),

    idInForce: async () => (await rooms.select('id').where('in_force', '=', 1).limit(1).executeTakeFirst())?.id ?? null,

    load: async (id) => JSON.parse((await rooms.select('model').where('id', '=', id).executeTakeFirstOrThrow()).model),

    async list({ id, limit }): Promise<StoredRoom[]> {
      const all = rooms.select(['id', 'fitted_ms', 'promoted', 'in_force', 'reason', 'report']);
      const rows = await paged(id === undefined ? all : all.where('id', '=', id), { limit }).execute();
      return rows.map((row) => ({
        id: row.id,
        fittedAt: new Date(row.fitted_ms).toISOString(),
        inForce: row.in_force === 1,
        promoted: row.promoted === 1,
        reason: row.reason,
        ...(JSON.parse(row.report) as RoomReport),
      }));
    },

    async lineage(): Promise<RoomEntry[]> {
      const rows = await rooms.select(['id', 'promoted', 'in_force', 'inputs', 'calibration_ids']).execute();
      return rows.map(({ id, promoted, in_force, inputs, calibration_ids }) => ({
        id,
        promoted: promoted === 1,
        inForce: in_force === 1,
        inputs,
        calibrationIds: JSON.parse(calibration_ids),
      }));
    },

    tagsHeardTwice: (limit) =>
      read
        .selectFrom('links')
        .select(['epc', sql<number>`count(*)`.as('links')])
        .groupBy('epc')
        .having(sql`count(*)`, '>=', 2)
        .orderBy(sql`max(heard_ms) desc, epc`)
        .limit(limit)
        .execute(),
  };
}
