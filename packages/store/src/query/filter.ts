import type { Link, PageRequest } from '@tagrange/contract';
import { type RawBuilder, type SelectQueryBuilder, type SqlBool, sql } from 'kysely';

export interface LinkFilter extends Partial<Link> {
  /** Any of these tags. */
  epcs?: readonly string[];
  /** None of these tags. */
  exceptEpcs?: readonly string[];
  /** Either a part of the EPC, in upper-case hexadecimal, or one of the listed tags. */
  search?: { epcPart: string | null; epcs: readonly string[] };
}

function amongTags(epcs: readonly string[]): RawBuilder<SqlBool> {
  return epcs.length === 0 ? sql`1 = 0` : sql`links.epc in (${sql.join(epcs)})`;
}

/** A condition on the columns `epc`, `reader` and `antenna` of a table. */
export function matching(filter: LinkFilter, table = 'links'): RawBuilder<SqlBool> {
  const { epcs, exceptEpcs, search } = filter;
  const conditions: RawBuilder<unknown>[] = (['epc', 'reader', 'antenna'] as const)
    .filter((column) => filter[column] !== undefined)
    // No stored name holds NUL, and PostgreSQL refuses to compare with one.
    .map((column) =>
      String(filter[column]).includes('\0') ? sql`1 = 0` : sql`${sql.ref(`${table}.${column}`)} = ${filter[column]}`,
    );
  if (epcs) conditions.push(amongTags(epcs));
  if (exceptEpcs?.length) conditions.push(sql`not (${amongTags(exceptEpcs)})`);
  if (search) {
    const hasPart = search.epcPart === null ? sql`1 = 0` : sql`links.epc like ${`%${search.epcPart}%`}`;
    conditions.push(sql`(${hasPart} or ${amongTags(search.epcs)})`);
  }
  return conditions.length === 0 ? sql`1 = 1` : sql`${sql.join(conditions, sql` and `)}`;
}

/** SQLite takes no offset without a limit. */
export function paged<Db, Table extends keyof Db, Row>(
  query: SelectQueryBuilder<Db, Table, Row>,
  { limit = Number.MAX_SAFE_INTEGER, offset = 0 }: PageRequest,
): SelectQueryBuilder<Db, Table, Row> {
  return query.limit(limit).offset(offset);
}

export const countAll = sql<number>`count(*)`.as('count');
