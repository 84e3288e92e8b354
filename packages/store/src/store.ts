import type { Page, PageRequest, Rejected } from '@tagrange/contract';
import { type Calibrations, calibrationsIn } from './calibrations/calibrations';
import { type Refits, refitsIn } from './calibrations/refits';
import { CommitThread } from './commit-thread/commit-thread';
import type { Database, DatabaseOptions } from './engine/database';
import { openDatabase } from './engine/open-database';
import { type Estimates, estimatesIn } from './estimates/estimates';
import { type Outbox, outboxIn } from './estimates/outbox';
import { type Events, eventsIn } from './events/events';
import { type KeyValues, keyValuesIn } from './key-values/key-values';
import { layoutIn, type StoredLayout } from './layout/layout';
import { type Links, linksIn } from './links/links';
import { type FitClock, fitStorer, type LinkFit } from './links/store-fit';
import { type Places, placesIn } from './positions/places';
import { type Zones, zonesIn } from './positions/zones';
import type { Batch, Committed } from './reads/batch';
import { committer } from './reads/commit';
import { type Reads, readsIn } from './reads/reads';
import { listRejects } from './reads/rejects';
import { type Cutoffs, prune } from './scans/retention';
import { type Scans, scansIn } from './scans/scans';
import { type Health, healthIn } from './status/health';
import { type Totals, totals } from './status/totals';
import { type Tracks, tracksIn } from './tracks/tracks';

export interface Store extends Pick<Database, 'kind' | 'label' | 'tryLock' | 'close'> {
  /** The path or URL, for opening it again. It may hold a password: show `label` instead. */
  readonly location: string;
  /** One transaction, synced to disk. Waits for a locked database without blocking the thread, and throws after a while. */
  commit(batch: Batch): Promise<Committed>;
  /** False if the link has changed since the fit began. */
  storeFit(fit: LinkFit, clock: FitClock): Promise<boolean>;
  prune(cutoffs: Cutoffs, nowMs: number): Promise<{ reads: number; more: boolean }>;
  totals(nowMs: number): Promise<Totals>;
  rejects(page?: PageRequest): Promise<Page<Rejected>>;
  readonly links: Links;
  readonly reads: Reads;
  readonly scans: Scans;
  readonly estimates: Estimates;
  readonly outbox: Outbox;
  readonly calibrations: Calibrations;
  readonly refits: Refits;
  readonly keyValues: KeyValues;
  readonly health: Health;
  readonly zones: Zones;
  readonly places: Places;
  readonly events: Events;
  readonly tracks: Tracks;
  readonly layout: StoredLayout;
}

export interface StoreOptions extends DatabaseOptions {
  /** On SQLite, commit all reads in a thread of their own, and not only large batches. */
  commitThread?: boolean;
}

/** While a thread stores a batch this large, an import reads the next. */
const READS_WORTH_A_THREAD = 25_000;

function committing(
  database: Database,
  location: string,
  { commitThread, ...options }: StoreOptions,
): Pick<Store, 'commit' | 'close'> {
  const { lendTurn, close } = database;
  const commitHere = committer({ ...database, write: database.writeDurably });
  if (!lendTurn || !CommitThread.canStart) return { commit: commitHere, close };
  const thread = new CommitThread(location, options);
  return {
    commit: (batch) =>
      commitThread || batch.reads.length >= READS_WORTH_A_THREAD
        ? lendTurn(() => thread.commit(batch))
        : commitHere(batch),
    async close(): Promise<void> {
      await close();
      await thread.stop();
    },
  };
}

/** `await openStore('tagrange.db')` or `await openStore('postgres://…')`. Creates and migrates as needed. */
export async function openStore(location: string, options: StoreOptions = {}): Promise<Store> {
  const database = await openDatabase(location, options);
  const { kind, label, tryLock } = database;
  return {
    kind,
    label,
    location,
    tryLock,
    ...committing(database, location, options),
    storeFit: fitStorer(database),
    prune: (cutoffs, nowMs) => prune(database, cutoffs, nowMs),
    totals: (nowMs) => totals(database, nowMs),
    rejects: (page) => listRejects(database, page),
    links: linksIn(database),
    reads: readsIn(database),
    scans: scansIn(database),
    estimates: estimatesIn(database),
    outbox: outboxIn(database),
    calibrations: calibrationsIn(database),
    refits: refitsIn(database),
    keyValues: keyValuesIn(database),
    health: healthIn(database),
    zones: zonesIn(database),
    places: placesIn(database),
    tracks: tracksIn(database),
    events: eventsIn(database),
    layout: layoutIn(database),
  };
}
