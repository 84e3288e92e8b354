import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { isMainThread, Worker } from 'node:worker_threads';
import { UserError } from '@tagrange/contract';
import type { DatabaseOptions } from '../engine/database';
import type { Batch, Committed } from '../reads/batch';
import { type PackedReads, packReads } from './packed-reads';

/** It exists only in the build. */
const WORKER = new URL('./store-worker.js', import.meta.url);

export type Request = Omit<Batch, 'reads'> & { reads: PackedReads };
/** An error loses its class and its code between threads, and ingest needs both. */
export type Reply = { committed: Committed } | { message: string; code: string; isUsers: boolean };

/** SQLite blocks its caller while it writes and syncs, so a process that serves commits reads in a thread apart. */
export class CommitThread {
  /** Not within a thread, or the commit thread would hand its batch to another. */
  static readonly canStart: boolean = isMainThread && existsSync(WORKER);

  #worker: Worker | undefined;

  constructor(
    private readonly location: string,
    private readonly options: DatabaseOptions,
  ) {}

  /** One at a time. A thread that dies fails its batch, and the next batch starts another. */
  async commit(batch: Batch): Promise<Committed> {
    this.#worker ??= this.#start();
    const request: Request = { ...batch, reads: packReads(batch.reads) };
    this.#worker.postMessage(request, [request.reads.values.buffer]);
    const [reply]: Reply[] = await once(this.#worker, 'message');
    if ('committed' in reply) return reply.committed;
    throw Object.assign(new (reply.isUsers ? UserError : Error)(reply.message), { code: reply.code });
  }

  async stop(): Promise<void> {
    await this.#worker?.terminate();
  }

  #start(): Worker {
    const worker = new Worker(WORKER, {
      workerData: { location: this.location, options: this.options },
      resourceLimits: { maxYoungGenerationSizeMb: 16 },
    });
    return worker.on('error', () => {
      this.#worker = undefined;
    });
  }
}
