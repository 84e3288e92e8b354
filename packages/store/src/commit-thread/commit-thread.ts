import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { UserError } from '@tagrange/contract';
import type { DatabaseOptions } from '../engine/database';
import type { Batch, Committed } from '../reads/batch';

/** An error loses its class and its code between threads, and ingest needs both. */
export type Reply = { committed: Committed } | { message: string; code: string; isUsers: boolean };

/** SQLite blocks its caller while it writes and syncs, so a process that serves commits reads in a thread apart. */
export class CommitThread {
  #worker: Worker | undefined;

  constructor(
    private readonly location: string,
    private readonly options: DatabaseOptions,
  ) {}

  /** One at a time. A thread that dies fails its batch, and the next batch starts another. */
  async commit(batch: Batch): Promise<Committed> {
    this.#worker ??= this.#start();
    this.#worker.postMessage(batch);
    const [reply]: Reply[] = await once(this.#worker, 'message');
    if ('committed' in reply) return reply.committed;
    throw Object.assign(new (reply.isUsers ? UserError : Error)(reply.message), { code: reply.code });
  }

  async stop(): Promise<void> {
    await this.#worker?.terminate();
  }

  #start(): Worker {
    const worker = new Worker(new URL('./store-worker.js', import.meta.url), {
      workerData: { location: this.location, options: this.options },
      resourceLimits: { maxYoungGenerationSizeMb: 16 },
    });
    return worker.on('error', () => {
      this.#worker = undefined;
    });
  }
}
