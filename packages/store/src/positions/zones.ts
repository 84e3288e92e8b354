import type { Database } from '../engine/database';
import { insertEvents, type NewEvent } from '../events/events';

export interface LocatedTag {
  zone: string | null;
  /** When a read of it had last arrived. */
  arrivalMs: number;
}

/** The tags whose position has been published, each with the zone that its events have left it in. */
export interface Zones {
  /** What was last noted of those of these tags that have been located. */
  of(epcs: readonly string[]): Promise<Map<string, LocatedTag>>;
  /** Located tags whose noted arrival is before this time. */
  arrivedBefore(timeMs: number): Promise<string[]>;
  /** One transaction, so that a restart neither repeats an event nor loses one. */
  record(tags: readonly (LocatedTag & { epc: string })[], events: readonly NewEvent[], nowMs: number): Promise<void>;
  forget(epcs: readonly string[]): Promise<void>;
}

/** Lists of EPCs and tags must not be empty. */
export function zonesIn(database: Database): Zones {
  const { read, write } = database;
  return {
    async of(epcs): Promise<Map<string, LocatedTag>> {
      const rows = await read.selectFrom('located_tags').selectAll().where('epc', 'in', epcs).execute();
      return new Map(rows.map(({ epc, zone, arrival_ms }) => [epc, { zone, arrivalMs: arrival_ms }]));
    },
    async arrivedBefore(timeMs): Promise<string[]> {
      const rows = await read.selectFrom('located_tags').select('epc').where('arrival_ms', '<', timeMs).execute();
      return rows.map(({ epc }) => epc);
    },
    record: (tags, events, nowMs) =>
      write(async (queries) => {
        await queries
          .insertInto('located_tags')
          .values(tags.map(({ epc, zone, arrivalMs }) => ({ epc, zone, arrival_ms: arrivalMs })))
          .onConflict((conflict) =>
            conflict
              .column('epc')
              .doUpdateSet(({ ref }) => ({ zone: ref('excluded.zone'), arrival_ms: ref('excluded.arrival_ms') })),
          )
          .execute();
        await insertEvents(database, queries, events, nowMs);
      }),
    forget: async (epcs) =>
      void (await write((queries) => queries.deleteFrom('located_tags').where('epc', 'in', epcs).execute())),
  };
}
