import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { type SqlBool, sql } from 'kysely';
import type { Database, Queries } from '../engine/database';
import { outdate } from '../links/links';
import { addToCounters } from '../status/counters';
import { UNMEASURED } from './scans';

const A_ROUND = 200;

/** What arrived before these times goes. */
export interface Cutoffs {
  readsBeforeMs: number;
  rejectsBeforeMs: number;
}

interface ExpiredScan {
  id: number;
  link_id: number;
  start_us: number;
  end_us: number;
  reads: number;
  reader: string;
}

/** Voids a fit under way, which may have read the scan. The link needs a new fit only if this is its newest. */
async function interrupt(queries: Queries, scan: ExpiredScan, nowMs: number): Promise<void> {
  const isNewest = sql`newest_us between ${scan.start_us} and ${scan.end_us}`;
  const dueMs = sql<number>`case when due_ms > ${nowMs} or (due_ms is null and ${isNewest}) then ${nowMs} else due_ms end`;
  await queries
    .updateTable('links')
    .set({ revision: sql`revision + 1`, due_ms: dueMs })
    .where('id', '=', scan.link_id)
    .execute();
}

/** Whole scans go, so that those that stay are still whole. Returns how many reads went. */
async function pruneScan(queries: Queries, scan: ExpiredScan, beforeMs: number, nowMs: number): Promise<number> {
  const inScan = sql<SqlBool>`link_id = ${scan.link_id} and time_us between ${scan.start_us} and ${scan.end_us}`;
  await interrupt(queries, scan, nowMs);
  const gone = await queries.deleteFrom('scans').where('id', '=', scan.id).executeTakeFirstOrThrow();
  const { numDeletedRows } = await queries
    .deleteFrom('reads')
    .where(inScan)
    .where('arrival_ms', '<', beforeMs)
    .where(UNMEASURED)
    .executeTakeFirstOrThrow();
  const reads = Number(numDeletedRows);
  // A read may have arrived, or been measured, since the scan was cut, or share its time with the next scan's first.
  if (
    reads !== scan.reads ||
    (await queries.selectFrom('reads').select('time_us').where(inScan).limit(1).executeTakeFirst())
  ) {
    await outdate(queries, sql`id = ${scan.link_id}`, nowMs, { fromUs: scan.start_us, toUs: scan.end_us });
  }
  await queries
    .updateTable('readers')
    .set({ reads: sql`reads - ${reads}` })
    .where('name', '=', scan.reader)
    .execute();
  await addToCounters(queries, { scans: -Number(gone.numDeletedRows) });
  return reads;
}

/** Links with no scan left, once their topic is cleared, and then tags with no link left. */
async function forgetLinks(queries: Queries): Promise<number> {
  const expired = queries
    .selectFrom('estimates')
    .select('link_id')
    .where(sql<SqlBool>`estimate is null and retained = 0 and unpublished = 0`)
    .where(sql<SqlBool>`not exists (select 1 from scans where scans.link_id = estimates.link_id)`)
    .limit(A_ROUND);
  const links = await queries
    .deleteFrom('links')
    .where('id', 'in', expired)
    .where('due_ms', 'is', null)
    .returning(['id', 'epc'])
    .execute();
  if (links.length === 0) return 0;
  await queries
    .deleteFrom('estimates')
    .where(
      'link_id',
      'in',
      links.map(({ id }) => id),
    )
    .execute();
  const tags = await queries
    .deleteFrom('tags')
    .where(
      'epc',
      'in',
      links.map(({ epc }) => epc),
    )
    .where(sql<SqlBool>`not exists (select 1 from links where links.epc = tags.epc)`)
    .executeTakeFirstOrThrow();
  await addToCounters(queries, { tags: -Number(tags.numDeletedRows) });
  return links.length;
}

/** Nightly refits of unchanged points would pile up. The first of each run stays, as does the one in force. */
async function dropRepeatedCalibrations(queries: Queries, beforeMs: number): Promise<void> {
  await queries
    .deleteFrom('calibrations')
    .where('fitted_ms', '<', beforeMs)
    .where(sql<SqlBool>`id not in (select calibration_id from antennas where calibration_id is not null)`)
    .where(sql<SqlBool>`id not in (select min(id) from calibrations group by reader, antenna, inputs, promoted)`)
    .execute();
}

/** One short round of pruning, in small transactions so that ingest goes on. Call it again while `more`. */
export async function prune(
  { read, write }: Database,
  { readsBeforeMs, rejectsBeforeMs }: Cutoffs,
  nowMs: number,
): Promise<{ reads: number; more: boolean }> {
  const scans = await read
    .selectFrom('scans')
    .innerJoin('links', 'links.id', 'link_id')
    .select(['scans.id', 'link_id', 'start_us', 'end_us', 'reads', 'reader'])
    .where(UNMEASURED)
    .where('scans.arrival_ms', '<', readsBeforeMs)
    .orderBy('scans.arrival_ms')
    .limit(A_ROUND)
    .execute();
  let reads = 0;
  for (const scan of scans) {
    reads += await write((queries) => pruneScan(queries, scan, readsBeforeMs, nowMs));
    await yieldToOthers();
  }
  if (scans.length === A_ROUND || (await write(forgetLinks)) === A_ROUND) return { reads, more: true };
  await write(async (queries) => {
    await queries.deleteFrom('rejects').where('arrival_ms', '<', rejectsBeforeMs).execute();
    await dropRepeatedCalibrations(queries, readsBeforeMs);
  });
  return { reads, more: false };
}
