import { setTimeout as sleep } from 'node:timers/promises';
import { occasionally, type Problems } from '@tagrange/broker';
import { type Logger, messageOf } from '@tagrange/contract';
import type { Settings } from '@tagrange/settings';
import type { ProblemReport, ReaderReport, Store } from '@tagrange/store';
import type { Sign } from './signs';

/** For a problem that is reported again for as long as it lasts. */
export const BRIEFLY_MS = 15_000;
const GATHER_MS = 250;
const RETRY_MS = 2000;
/** An unchanged problem is written again no sooner than this. */
const REPEAT_MS = 4000;
/** Strangers can cause problems and send heartbeats, so only so many of each are held. */
const HELD_PROBLEMS = 200;
const HELD_READERS = 5000;

export interface JournalParts {
  store: Pick<Store, 'health'>;
  readonly settings: Settings;
  log: Logger;
  nowMs: () => number;
}

interface Entry {
  problem: ProblemReport;
  seenMs: number;
  todo: 'report' | 'resolve' | null;
}

/** Gathers problems and signs of life, and stores them a few at a time. Nothing waits for it, and it never throws. */
export class Journal implements Problems {
  readonly #reports = new Map<string, ReaderReport>();
  readonly #entries = new Map<string, Entry>();
  readonly #warnings = new Map<string, (message: string) => void>();
  #flushing: Promise<void> | undefined;
  #isStopped = false;

  constructor(private readonly parts: JournalParts) {}

  note(signs: Sign[]): void {
    const nowMs = this.parts.nowMs();
    for (const { reader, fault, unplugged, notices } of signs) {
      if (this.#reports.size >= HELD_READERS && !this.#reports.has(reader)) continue;
      const aliveMs = fault ? (this.#reports.get(reader)?.aliveMs ?? null) : nowMs;
      this.#reports.set(reader, { reader, reportedMs: nowMs, aliveMs, fault, unplugged });
      for (const notice of notices) this.#hold({ ...notice, subject: reader, reader, forMs: BRIEFLY_MS });
      this.#flushSoon();
    }
  }

  report(problem: ProblemReport): void {
    const isNew = this.#entries.get(`${problem.kind} ${problem.subject}`)?.problem.message !== problem.message;
    if (this.#hold(problem) && isNew) this.#warn(problem.kind, problem.message);
  }

  /** Only a problem that this process reported can be resolved. Any other runs out. */
  resolve(kind: string, isMended: (subject: string) => boolean): void {
    for (const entry of this.#entries.values()) {
      if (entry.problem.kind !== kind || !isMended(entry.problem.subject)) continue;
      entry.todo = 'resolve';
      this.#flushSoon();
    }
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    await Promise.race([this.#flushing, sleep(RETRY_MS, undefined, { ref: false })]);
  }

  #hold(problem: ProblemReport): boolean {
    const nowMs = this.parts.nowMs();
    const key = `${problem.kind} ${problem.subject}`;
    const before = this.#entries.get(key);
    if (before && before.todo !== 'resolve' && nowMs - before.seenMs < REPEAT_MS) return false;
    this.#entries.delete(key);
    this.#entries.set(key, { problem, seenMs: nowMs, todo: 'report' });
    const [oldest] = this.#entries.keys();
    if (this.#entries.size > HELD_PROBLEMS) this.#entries.delete(oldest);
    this.#flushSoon();
    return true;
  }

  #warn(kind: string, message: string): void {
    const warn = this.#warnings.get(kind) ?? occasionally(this.parts.log.warn);
    this.#warnings.set(kind, warn);
    warn(message);
  }

  #flushSoon(): void {
    if (!this.#isStopped) this.#flushing ??= this.#flushAll();
  }

  async #flushAll(): Promise<void> {
    do {
      await sleep(GATHER_MS);
      try {
        await this.#storeReports();
        await this.#storeProblems();
      } catch (error) {
        this.#warn('journal', `The readers' health cannot be stored (${messageOf(error)}).`);
        await sleep(RETRY_MS, undefined, { ref: false });
      }
    } while (!this.#isStopped && (this.#reports.size > 0 || [...this.#entries.values()].some(({ todo }) => todo)));
    this.#flushing = undefined;
  }

  /** Only for readers that are listed or have sent a read, so that junk on made-up topics adds no rows. */
  async #storeReports(): Promise<void> {
    if (this.#reports.size === 0) return;
    const { store, settings } = this.parts;
    const heard = await store.health.heardAntennas();
    const known = new Set([...heard.map(({ reader }) => reader), ...settings.readers.map(({ name }) => name)]);
    const reports = [...this.#reports.values()];
    await store.health.reportReaders(reports.filter(({ reader }) => known.has(reader)));
    for (const report of reports) if (this.#reports.get(report.reader) === report) this.#reports.delete(report.reader);
  }

  async #storeProblems(): Promise<void> {
    const { health } = this.parts.store;
    for (const [key, entry] of [...this.#entries]) {
      const { problem, seenMs, todo } = entry;
      if (todo === 'report') await health.reportProblem(problem, seenMs);
      if (todo === 'resolve') await health.resolveProblem(problem.kind, problem.subject);
      if (todo === 'resolve' && this.#entries.get(key) === entry) this.#entries.delete(key);
      if (entry.todo === todo) entry.todo = null;
    }
  }
}
