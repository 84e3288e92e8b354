import type { Problem } from '@tagrange/contract';
import { sql } from 'kysely';
import type { Database, Queries } from '../engine/database';
import { storable } from '../reads/rejects';

/** Strangers can cause some problems, so only the newest of each kind are kept. */
const KEPT_OF_A_KIND = 50;
const SUBJECT_LENGTH = 256;

/** What is known of a reader besides its reads. */
export interface ReaderReport {
  reader: string;
  reportedMs: number;
  /** Its last heartbeat or keepalive. Null keeps the one before. */
  aliveMs: number | null;
  /** Why it cannot be reached or used. */
  fault: string | null;
  /** The ports that it says have no antenna. */
  unplugged: number[];
}

export interface ProblemReport {
  kind: string;
  /** Tells problems of one kind apart: a reader's name, a topic or an address. */
  subject: string;
  reader?: string;
  /** The cause and the cure, in full sentences. */
  message: string;
  /** How long it is shown, unless it is reported again or resolved. */
  forMs: number;
}

/** A link's current estimate, in brief. */
export interface Outcome {
  reader: string;
  heardMs: number;
  hasSlope: boolean;
  /** Null unless it is one of those that were asked about. */
  reason: string | null;
}

export interface Health {
  /** Of the `limit` estimates that were written last, those that have a slope or give one of these reasons. */
  newestOutcomes(reasons: readonly string[], limit: number): Promise<Outcome[]>;
  /** Each antenna that has had a live read, with the arrival of its last. */
  heardAntennas(): Promise<{ reader: string; antenna: number; heardMs: number }[]>;
  readerReports(): Promise<ReaderReport[]>;
  /** Replaces each reader's last report. */
  reportReaders(reports: ReaderReport[]): Promise<void>;
  /** Newest first. */
  problems(nowMs: number): Promise<Problem[]>;
  /** Shows a problem in `status`, in place of any with the same kind and subject. */
  reportProblem(problem: ProblemReport, nowMs: number): Promise<void>;
  resolveProblem(kind: string, subject: string): Promise<void>;
}

function subjectKey(subject: string): string {
  return storable(subject.slice(0, SUBJECT_LENGTH));
}

async function keepReport(queries: Queries, report: ReaderReport): Promise<void> {
  const { reader, reportedMs, aliveMs, fault, unplugged } = report;
  const row = {
    reported_ms: Math.floor(reportedMs),
    fault: fault && storable(fault),
    unplugged: JSON.stringify(unplugged),
  };
  await queries
    .insertInto('reader_reports')
    .values({ reader: storable(reader), alive_ms: aliveMs && Math.floor(aliveMs), ...row })
    .onConflict((conflict) =>
      conflict
        .column('reader')
        .doUpdateSet({ ...row, alive_ms: sql`coalesce(excluded.alive_ms, reader_reports.alive_ms)` }),
    )
    .execute();
}

async function keepProblem(queries: Queries, problem: ProblemReport, nowMs: number): Promise<void> {
  const { kind, subject, reader, message, forMs } = problem;
  const row = {
    reader: reader ?? null,
    message: storable(message),
    seen_ms: nowMs,
    until_ms: Math.floor(nowMs + forMs),
  };
  await queries
    .insertInto('problems')
    .values({ kind, subject: subjectKey(subject), ...row })
    .onConflict((conflict) => conflict.columns(['kind', 'subject']).doUpdateSet(row))
    .execute();
  const newest = queries
    .selectFrom('problems')
    .select('subject')
    .where('kind', '=', kind)
    .where('until_ms', '>', nowMs)
    .orderBy('seen_ms', 'desc')
    .limit(KEPT_OF_A_KIND);
  await queries.deleteFrom('problems').where('kind', '=', kind).where('subject', 'not in', newest).execute();
}

async function newestOutcomes(queries: Queries, reasons: readonly string[], limit: number): Promise<Outcome[]> {
  // A search of the text is many times cheaper than fetching and parsing it.
  const cases = reasons.map(
    (reason, at) => sql`when estimate like ${`%${/^[^"\\%_]{1,80}/.exec(reason)?.[0]}%`} then ${sql.lit(at)}`,
  );
  const which = sql<
    number | null
  >`case when estimate not like '%"slopeRadPerMhz":null%' then -1 ${sql.join(cases, sql` `)} end`;
  const newest = queries
    .selectFrom('estimates')
    .select(['link_id', which.as('which')])
    .where('estimate', 'is not', null)
    .orderBy('updated_ms', 'desc')
    .limit(limit);
  const rows = await queries
    .selectFrom(newest.as('newest'))
    .innerJoin('links', 'links.id', 'link_id')
    .select(['reader', 'heard_ms', 'which'])
    .where('which', 'is not', null)
    .where('outdated', '=', 0)
    .execute();
  return rows.map(({ reader, heard_ms, which }) => ({
    reader,
    heardMs: heard_ms,
    hasSlope: which === -1,
    reason: reasons[Number(which)] ?? null,
  }));
}

export function healthIn({ read, write }: Database): Health {
  return {
    newestOutcomes: (reasons, limit) => newestOutcomes(read, reasons, limit),
    heardAntennas: () =>
      read.selectFrom('heard_antennas').select(['reader', 'antenna', 'heard_ms as heardMs']).execute(),
    async readerReports(): Promise<ReaderReport[]> {
      const rows = await read
        .selectFrom('reader_reports')
        .select(['reader', 'reported_ms as reportedMs', 'alive_ms as aliveMs', 'fault', 'unplugged'])
        .execute();
      return rows.map((row) => ({ ...row, unplugged: JSON.parse(row.unplugged) }));
    },
    reportReaders: (reports) =>
      write(async (queries) => {
        for (const report of reports.toSorted((a, b) => (a.reader < b.reader ? -1 : 1)))
          await keepReport(queries, report);
      }),
    async problems(nowMs): Promise<Problem[]> {
      const rows = await read
        .selectFrom('problems')
        .select(['kind', 'reader', 'message', 'seen_ms'])
        .where('until_ms', '>', Math.floor(nowMs))
        .orderBy('seen_ms', 'desc')
        .orderBy('kind')
        .orderBy('subject')
        .execute();
      return rows.map(({ seen_ms, ...problem }) => ({ ...problem, at: new Date(seen_ms).toISOString() }));
    },
    reportProblem: (problem, nowMs) => write((queries) => keepProblem(queries, problem, Math.floor(nowMs))),
    async resolveProblem(kind, subject): Promise<void> {
      await write((queries) =>
        queries.deleteFrom('problems').where('kind', '=', kind).where('subject', '=', subjectKey(subject)).execute(),
      );
    },
  };
}
