import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import { BusyError, type Progress } from '@tagrange/contract';
import type { Settings } from '@tagrange/settings';
import type { Store } from '@tagrange/store';
import type { Piscina } from 'piscina';
import { busyGauge, turnTaker } from './headroom';
import { type JobInput, type JobName, type JobResult, runJob } from './jobs';

/** Where jobs run. */
export interface Runner {
  /** How many can run at once, besides a refit. */
  readonly width: number;
  /** Progress is told only by a job on the calling thread. */
  run<Name extends JobName>(name: Name, input: JobInput<Name>, onProgress?: Progress): Promise<JobResult<Name>>;
  /** Says that so many fits are about to be asked for. `width` may grow. */
  expect(fits: number): void;
  /** Abandons running jobs, which have written nothing. */
  stop(): Promise<void>;
}

/** It exists only in the build. */
const WORKER = new URL('./site-worker.js', import.meta.url);
/** Fewer fits than this are done before threads have started and warmed up. */
const FITS_WORTH_THREADS = 300;

/** Runs jobs on the calling thread, until it is told of enough fits to be worth threads. Refits stay, to show progress. */
export function inlineRunner(store: Store, settings: Settings): Runner {
  let threads: Runner | undefined;
  return {
    get width(): number {
      return threads?.width ?? 1;
    },
    expect(fits): void {
      if (fits >= FITS_WORTH_THREADS && widthOf(settings) > 1 && existsSync(WORKER))
        threads ??= threadRunner(store, settings);
    },
    run: (name, input, onProgress) =>
      threads && !isRefit(name) ? threads.run(name, input) : runJob(store, name, input, onProgress),
    stop: async () => threads?.stop(),
  };
}

function widthOf({ workers }: Settings): number {
  return workers ?? Math.min(8, availableParallelism());
}

function isRefit(name: JobName): boolean {
  return name === 'fitAntenna' || name === 'fitRoom';
}

function stopping(): BusyError {
  return new BusyError('The service is stopping.');
}

async function startPool(maxThreads: number, idleTimeout: number): Promise<Piscina> {
  const { Piscina } = await import('piscina');
  // V8's inlined `map` makes another kind of array than its plain one, so each thread would compile a fit many times over.
  setFlagsFromString('--no-turbo-inline-array-builtins');
  const pool = new Piscina({
    filename: WORKER.href,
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
export function threadRunner({ location }: Store, settings: Settings): Runner {
  const [width, { limits }] = [widthOf(settings), settings];
  let fits: Promise<Piscina> | undefined;
  let refits: Promise<Piscina> | undefined;
  let [waiting, stopped] = [0, false];
  const inTurn = turnTaker(availableParallelism(), busyGauge());

  function poolFor(name: JobName): Promise<Piscina> {
    if (isRefit(name)) refits ??= startPool(1, 2000);
    else fits ??= startPool(width, 600_000);
    return (isRefit(name) ? refits : fits) as Promise<Piscina>;
  }

  return {
    width,
    expect(): void {},
    async run<Name extends JobName>(name: Name, input: JobInput<Name>): Promise<JobResult<Name>> {
      if (stopped) throw stopping();
      if (!isRefit(name) && waiting >= 2 * width + limits.queuedFits) {
        throw new BusyError(`${limits.queuedFits} fits are waiting already (limits.queuedFits). Try again shortly.`);
      }
      waiting++;
      try {
        const pool = await poolFor(name);
        const work = (): Promise<JobResult<Name>> =>
          stopped ? Promise.reject(stopping()) : pool.run({ location, name, input });
        return await (name === 'fitLinks' ? inTurn(work) : work());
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
