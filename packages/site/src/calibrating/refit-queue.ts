import { setTimeout as sleep } from 'node:timers/promises';
import type { Antenna, Progress } from '@tagrange/contract';
import { BusyError, type Refit } from '@tagrange/contract';
import type { Lock } from '@tagrange/store';
import type { Context } from '../context';
import { isScheduled } from '../keeping-up/presence';
import { runRefit } from './refit';

export interface RefitRequest extends Partial<Antenna> {
  trigger: 'command' | 'http';
  onProgress?: Progress;
}

const POLL_MS = 150;
const MAX_WAITING = 20;

/** Refits take turns under one lock, which all processes on the database share, and which ends with its holder. */
export class RefitQueue {
  readonly #waits = new Map<number, Promise<Refit>>();
  #turn: Promise<unknown> = Promise.resolve();

  constructor(private readonly context: Context) {}

  /** Runs the refits that were ordered, or lost their process. Returns them: none, if the lock is taken. */
  async runOrdered(): Promise<Refit[]> {
    const finished = await this.#underLock(async (lock) => {
      const refits: Refit[] = [];
      await this.#closeAbandonedCommands();
      for (const order of await this.context.store.refits.unfinished()) {
        await runRefit(this.context, lock, order);
        refits.push(await this.#get(order.id));
      }
      return refits;
    });
    return finished ?? [];
  }

  request(request: RefitRequest): Promise<Refit> {
    return request.trigger === 'command' ? this.#runHere(request) : this.#order(request);
  }

  /** Resolves when this process holds the lock no more. */
  async idle(): Promise<void> {
    await this.#turn;
  }

  async #underLock<Result>(work: (lock: Lock) => Promise<Result>): Promise<Result | null> {
    this.context.closing.throwIfAborted();
    const lock = await this.context.store.tryLock('refit');
    if (!lock) return null;
    const turn = work(lock).finally(() => lock.release());
    this.#turn = turn.catch(() => undefined);
    return turn;
  }

  /** A command holds the lock for as long as it lives, and whoever stopped it did not want it redone. */
  async #closeAbandonedCommands(): Promise<void> {
    const { store, now } = this.context;
    for (const { id, trigger } of await store.refits.unfinished()) {
      if (trigger === 'command') await store.refits.finish(id, { error: 'The command was interrupted.' }, now());
    }
  }

  /** A command fits in its own process, under its own config, and shows its progress. */
  async #runHere(request: RefitRequest): Promise<Refit> {
    const { store, now } = this.context;
    for (;;) {
      const refit = await this.#underLock(async (lock) => {
        await this.#closeAbandonedCommands();
        const id = Number(await store.refits.order(request, now()));
        await runRefit(this.context, lock, { ...request, id }, request.onProgress);
        return this.#get(id);
      });
      if (refit) return refit;
      await sleep(POLL_MS);
    }
  }

  /** Requests that come while a like one waits all share it. */
  async #order(request: RefitRequest): Promise<Refit> {
    if (this.#waits.size >= MAX_WAITING)
      throw new BusyError(`${MAX_WAITING} refits are waiting already. Try again later.`);
    const id = Number(await this.context.store.refits.order(request, this.context.now()));
    const wait = this.#waits.get(id) ?? this.#await(id).finally(() => this.#waits.delete(id));
    this.#waits.set(id, wait);
    return wait;
  }

  async #await(id: number): Promise<Refit> {
    for (;;) {
      const leftToWorkers = this.context.store.kind === 'postgres' && (await isScheduled(this.context));
      if (!leftToWorkers) await this.runOrdered();
      const refit = await this.#get(id);
      if (refit.finishedAt !== null) return refit;
      await sleep(POLL_MS);
      this.context.closing.throwIfAborted();
    }
  }

  async #get(id: number): Promise<Refit> {
    const refit = await this.context.store.refits.get(id);
    if (!refit) throw new Error(`Refit ${id} is missing from the log.`);
    return refit;
  }
}
