import { availableParallelism } from 'node:os';
import { BusyError, type Progress } from '@tagrange/contract';
import type { Settings } from '@tagrange/settings';
import type { Store } from '@tagrange/store';
import type { Piscina } from 'piscina';
import { type JobInput, type JobName, type JobResult, runJob } from './jobs';

/** Where jobs run. */
export interface Runner {
  /** How many can run at once, besides a refit. */
  readonly width: number;
  /** Progress is told only by a job on the calling thread. */
  run<Name extends JobName>(name: Name, input: JobInput<Name>, onProgress?: Progress): Promise<JobResult<Name>>;
  /** Abandons running jobs, which have written nothing. */
  stop(): Promise<void>;
}

export function inlineRunner(store: Store): Runner {
  return { width: 1, run: (name, input, onProgress) => runJob(store, name, input, onProgress), stop: async () => {} };
}

async function startPool(maxThreads: number, idleTimeout: number): Promise<Piscina> {
  const { Piscina } = await import('piscina');
  const pool = new Piscina({
    filename: new URL('./site-worker.js', import.meta.url).href,
    minThreads: 0,
    maxThreads,
    idleTimeout,
    // A job awaits the database, so a thread's event loop must keep turning.
    atomics: 'disabled',
    resourceLimits: { maxYoungGenerationSizeMb: 16 },
  });
  // A thread that dies fails its own job, and is replaced.
  return pool.on('error', () => {});
}

/** Threads start on demand. Refits have one of their own, so that live estimates go on meanwhile. */
export function threadRunner({ location }: Store, { workers, limits }: Settings): Runner {
  const width = workers ?? Math.min(8, availableParallelism());
  let fits: Promise<Piscina> | undefined;
  let refits: Promise<Piscina> | undefined;
  let [waiting, stopped] = [0, false];

  function poolFor(name: JobName): Promise<Piscina> {
    if (name === 'fitAntenna') refits ??= startPool(1, 2000);
    else fits ??= startPool(width, 600_000);
    return (name === 'fitAntenna' ? refits : fits) as Promise<Piscina>;
  }

  return {
    width,
    async run<Name extends JobName>(name: Name, input: JobInput<Name>): Promise<JobResult<Name>> {
      if (stopped) throw new BusyError('The service is stopping.');
      if (name !== 'fitAntenna' && waiting >= 2 * width + limits.queuedFits) {
        throw new BusyError(`${limits.queuedFits} fits are waiting already (limits.queuedFits). Try again shortly.`);
      }
      waiting++;
      try {
        return await (await poolFor(name)).run({ location, name, input });
      } finally {
        waiting--;
      }
    },
    async stop(): Promise<void> {
      stopped = true;
      await Promise.all([fits, refits].map(async (pool) => (await pool)?.destroy()));
    },
  };
}
