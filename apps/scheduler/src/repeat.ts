import { setImmediate, setTimeout } from 'node:timers/promises';
import { occasionally } from '@tagrange/broker';
import { type Logger, messageOf } from '@tagrange/contract';

const AFTER_FAILURE_MS = 1000;

export interface Rhythm {
  /** For the log, such as "Publishing estimates". */
  name: string;
  everyMs: number;
  logger: Logger;
  signal: AbortSignal;
}

/** Resolves early when the signal is aborted. */
export async function pause(ms: number, signal: AbortSignal): Promise<void> {
  await setTimeout(ms, undefined, { signal }).catch(() => undefined);
}

/** Stops waiting for work that may hang, such as on a broker that no longer answers. */
export function untilAborted(work: Promise<void>, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const abandon = (): void => resolve();
    if (signal.aborted) abandon();
    signal.addEventListener('abort', abandon);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abandon));
  });
}

/** Runs `step` until the signal is aborted: again at once if it returns true. A failure is logged, and tried again. */
export async function repeat({ name, everyMs, logger, signal }: Rhythm, step: () => Promise<unknown>): Promise<void> {
  const warn = occasionally(logger.warn);
  while (!signal.aborted) {
    try {
      // SQLite's promises never reach the event loop, so a busy step must yield to it.
      await ((await step()) === true ? setImmediate() : pause(everyMs, signal));
    } catch (error) {
      if (!signal.aborted) warn(`${name} failed, and will be tried again: ${messageOf(error)}`);
      await pause(AFTER_FAILURE_MS, signal);
    }
  }
}
