import type { Page, PageRequest, Rejected } from '@tagrange/contract';
import { type Calibrations, calibrationsIn } from './calibrations/calibrations';
import { type Refits, refitsIn } from './calibrations/refits';
import type { Database } from './engine/database';
import { openDatabase } from './engine/open-database';
import { type Estimates, estimatesIn } from './estimates/estimates';
import { type Outbox, outboxIn } from './estimates/outbox';
import { type KeyValues, keyValuesIn } from './key-values/key-values';
import { type Links, linksIn } from './links/links';
import { type FitClock, type LinkFit, storeFit } from './links/store-fit';
import { type Zones, zonesIn } from './positions/zones';
import type { Batch, Committed } from './reads/batch';
import { committer } from './reads/commit';
import { type Reads, readsIn } from './reads/reads';
import { listRejects } from './reads/rejects';
import { type Cutoffs, prune } from './scans/retention';
import { type Scans, scansIn } from './scans/scans';
import { type Health, healthIn } from './status/health';
import { type Totals, totals } from './status/totals';

export interface Store extends Pick<Database, 'kind' | 'label' | 'tryLock' | 'close'> {
  /** The path or URL, for opening it again. It may hold a password: show `label` instead. */
  readonly location: string;
  /** One transaction. Waits for a locked database without blocking the thread, and throws after a while. */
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
}

/** `await openStore('tagrange.db')` or `await openStore('postgres://…')`. Creates and migrates as needed. */
export async function openStore(location: string): Promise<Store> {
  const database = await openDatabase(location);
  const { kind, label, tryLock, close } = database;
  return {
    kind,
    label,
    location,
    tryLock,
    close,
    commit: committer(database),
    storeFit: (fit, clock) => storeFit(database, fit, clock),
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
  };
}
