import type { Antenna, AntennaSummary, CalibrationReport, StoredCalibration } from '@tagrange/contract';
import { sql } from 'kysely';
import type { Database, Queries } from '../engine/database';
import { countAll, matching, paged } from '../query/filter';
import { addToCounters, readCounters } from '../status/counters';
import { type Rooms, roomsIn } from './rooms';
import { insertCalibration, type NewCalibration, putInForce } from './rows';

export interface CalibrationQuery extends Partial<Antenna> {
  id?: number;
  inForce?: true;
  limit?: number;
}

export interface Calibrations {
  readonly rooms: Rooms;
  /** Returns its id. A promoted one is put in force. */
  add(calibration: NewCalibration, nowMs: number): Promise<number>;
  /** Puts one in force, and has its antenna's links fitted again. */
  use(calibration: Antenna & { id: number }, nowMs: number): Promise<void>;
  idInForce(antenna: Antenna): Promise<number | null>;
  load(id: number): Promise<NewCalibration['calibration']>;
  /** Newest first. */
  list(query: CalibrationQuery): Promise<StoredCalibration[]>;
  /** An antenna's calibrations without their contents, newest first. */
  lineage(antenna: Antenna): Promise<{ id: number; promoted: boolean; inputs: string }[]>;
  /** Every antenna that has been heard. */
  antennas(): Promise<AntennaSummary[]>;
  /** A number that grows whenever a calibration is added or put in force. */
  changes(): Promise<number>;
}

async function list(
  queries: Queries,
  { id, reader, antenna, inForce, limit }: CalibrationQuery,
): Promise<StoredCalibration[]> {
  let query = queries
    .selectFrom('calibrations')
    .innerJoin('antennas', (join) =>
      join.onRef('antennas.reader', '=', 'calibrations.reader').onRef('antennas.antenna', '=', 'calibrations.antenna'),
    )
    .select([
      'id',
      'antennas.reader',
      'antennas.antenna',
      'fitted_ms',
      'calibration_id',
      'promoted',
      'reason',
      'report',
    ])
    .where(matching({ reader, antenna }, 'antennas'));
  if (id !== undefined) query = query.where('id', '=', id);
  if (inForce) query = query.whereRef('id', '=', 'calibration_id');
  const rows = await paged(query.orderBy('id', 'desc'), { limit }).execute();
  return rows.map(({ fitted_ms, calibration_id, promoted, report, ...row }) => ({
    ...row,
    fittedAt: new Date(fitted_ms).toISOString(),
    inForce: row.id === calibration_id,
    promoted: promoted === 1,
    ...(JSON.parse(report) as CalibrationReport),
  }));
}

async function antennas(queries: Queries): Promise<AntennaSummary[]> {
  const keyOf = ({ reader, antenna }: Antenna): string => `${antenna} ${reader}`;
  const measured = await queries
    .selectFrom('scans')
    .innerJoin('links', 'links.id', 'link_id')
    .select(['reader', 'antenna', countAll])
    .where('distance_m', 'is not', null)
    .groupBy(['reader', 'antenna'])
    .execute();
  const counts = new Map(measured.map((row) => [keyOf(row), row.count]));
  const rows = await queries
    .selectFrom('antennas')
    .select(['reader', 'antenna', 'calibration_id as calibrationId'])
    .orderBy(sql`reader, antenna`)
    .execute();
  return rows.map((row) => ({ ...row, measuredScans: counts.get(keyOf(row)) ?? 0 }));
}

export function calibrationsIn(database: Database): Calibrations {
  const { read, write } = database;
  return {
    rooms: roomsIn(database),

    add: (calibration, nowMs) =>
      write(async (queries) => {
        const id = await insertCalibration(queries, calibration, nowMs);
        if (calibration.promoted) await putInForce(queries, { ...calibration, id }, nowMs);
        await addToCounters(queries, { calibrationChanges: 1 });
        return id;
      }),

    use: (calibration, nowMs) =>
      write(async (queries) => {
        await putInForce(queries, calibration, nowMs);
        await addToCounters(queries, { calibrationChanges: 1 });
      }),

    async idInForce({ reader, antenna }): Promise<number | null> {
      const row = read.selectFrom('antennas').select('calibration_id').where(matching({ reader, antenna }, 'antennas'));
      return (await row.executeTakeFirst())?.calibration_id ?? null;
    },

    async load(id): Promise<NewCalibration['calibration']> {
      const row = read.selectFrom('calibrations').select(['report', 'model']).where('id', '=', id);
      const { report, model } = await row.executeTakeFirstOrThrow();
      return { report: JSON.parse(report), model: JSON.parse(model) };
    },

    async lineage({ reader, antenna }): ReturnType<Calibrations['lineage']> {
      const rows = await read
        .selectFrom('calibrations')
        .select(['id', 'promoted', 'inputs'])
        .where(matching({ reader, antenna }, 'calibrations'))
        .orderBy('id', 'desc')
        .execute();
      return rows.map((row) => ({ ...row, promoted: row.promoted === 1 }));
    },

    list: (query) => list(read, query),
    antennas: () => antennas(read),
    changes: async () => (await readCounters(read)).calibrationChanges,
  };
}
