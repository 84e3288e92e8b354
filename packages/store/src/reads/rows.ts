import type { Link, Read } from '@tagrange/contract';
import { type RawBuilder, type Selectable, type SelectQueryBuilder, type SqlBool, sql } from 'kysely';
import { MANY_ROWS, type Queries } from '../engine/database';
import { compiledOnce } from '../query/compiled-once';
import type { Span } from '../query/span';
import type { Tables } from '../schema/tables';
import { READ_KEYS } from './tables';

/** Stands in the key of a read for a value that the reader did not send. */
export const ABSENT = -1e300;

export type StoredRead = Omit<Read, keyof Link> & { arrivalMs: number };

/** The part of a read's key that stands for its channel: minus its index, or else its frequency. */
export function channelKeyOf({ channelIndex, frequencyMhz }: Pick<Read, 'channelIndex' | 'frequencyMhz'>): number {
  return channelIndex === undefined ? (frequencyMhz ?? ABSENT) : -channelIndex;
}

/** What tells a read from the others of its link, as it is stored. */
export function keyOf(read: Omit<Read, keyof Link>): [number, number, number, number] {
  return [read.timeUs, channelKeyOf(read), read.phaseRad ?? ABSENT, read.rssiDbm ?? ABSENT];
}

export const HAS_INDEX = sql<SqlBool>`frequency_mhz <= 0 and frequency_mhz > ${sql.lit(ABSENT)}`;

export function within(linkId: number, { fromUs, toUs }: Span): RawBuilder<SqlBool> {
  return sql`link_id = ${linkId} and time_us between ${fromUs} and ${toUs}`;
}

const COLUMNS = [
  'time_us',
  'frequency_mhz',
  'phase_rad',
  'rssi_dbm',
  'indexed_mhz',
  'read_count',
  'power_dbm',
  'distance_m',
  'x_m',
  'y_m',
  'arrival_ms',
] as const;

type ReadRow = Pick<Selectable<Tables['reads']>, (typeof COLUMNS)[number]>;

function readOf(row: ReadRow): StoredRead {
  const read: StoredRead = {
    timeUs: row.time_us,
    frequencyMhz: row.frequency_mhz > 0 ? row.frequency_mhz : row.indexed_mhz,
    phaseRad: row.phase_rad === ABSENT ? null : row.phase_rad,
    rssiDbm: row.rssi_dbm === ABSENT ? null : row.rssi_dbm,
    distanceM: row.distance_m,
    arrivalMs: row.arrival_ms,
  };
  if (row.frequency_mhz <= 0 && row.frequency_mhz > ABSENT) read.channelIndex = Math.abs(row.frequency_mhz);
  if (row.read_count !== null) read.readCount = row.read_count;
  if (row.power_dbm !== null) read.powerDbm = row.power_dbm;
  if (row.x_m !== null && row.y_m !== null) read.placeM = [row.x_m, row.y_m];
  return read;
}

function rowsWhere(
  queries: Queries,
  which: RawBuilder<SqlBool>,
  limit = Number.MAX_SAFE_INTEGER,
): SelectQueryBuilder<Tables, 'reads', ReadRow> {
  return queries
    .selectFrom('reads')
    .select(COLUMNS)
    .where(which)
    .orderBy(sql.raw(READ_KEYS.reads.join()))
    .limit(limit)
    .modifyEnd(sql.raw(MANY_ROWS));
}

const rowsWithin = compiledOnce((queries, values: Span & { linkId: number }) =>
  rowsWhere(queries, within(values.linkId, values)),
);

/** In the order of their keys, which begin with the link and the time. */
export async function selectReads(queries: Queries, which: RawBuilder<SqlBool>, limit?: number): Promise<StoredRead[]> {
  return (await rowsWhere(queries, which, limit).execute()).map(readOf);
}

export async function readsWithin(queries: Queries, linkId: number, { fromUs, toUs }: Span): Promise<StoredRead[]> {
  return (await rowsWithin(queries, { linkId, fromUs, toUs })).map(readOf);
}
