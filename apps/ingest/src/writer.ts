import { setTimeout as sleep } from 'node:timers/promises';
import { occasionally } from '@tagrange/broker';
import { type Logger, messageOf } from '@tagrange/contract';
import type { Settings } from '@tagrange/settings';
import type { Store } from '@tagrange/store';
import { batcher, type Decoded, joined, refusal } from './batch';
import { type Arrival, inSlices, type Writer } from './inbox';

const FIRST_RETRY_MS = 50;
const LONGEST_RETRY_MS = 1000;
/** PostgreSQL's classes "data exception" and "program limit exceeded", and SQLite's like. No retry mends these. */
const BAD_DATA = /^(22...$|54...$|SQLITE_(TOOBIG|MISMATCH|CONSTRAINT))/;

interface WriterParts {
  store: Pick<Store, 'commit'>;
  readonly settings: Settings;
  log: Logger;
  nowMs: () => number;
}

export function isBadData(error: unknown): boolean {
  return BAD_DATA.test(String((error as { code?: string }).code));
}

/** Commits messages, and waits out a locked, full or absent database for as long as it takes. */
export function storeWriter(parts: WriterParts, onStored: (batch: Decoded) => void = () => {}): Writer {
  const { store, log, nowMs } = parts;
  const batchOf = batcher(parts);
  const warnOfStore = occasionally(log.error);
  const warnOfReject = occasionally(log.warn);
  let isFailing = false;

  async function commit({ signs, ...batch }: Decoded, signal: AbortSignal): Promise<boolean> {
    for (let delayMs = FIRST_RETRY_MS; !signal.aborted; delayMs = Math.min(2 * delayMs, LONGEST_RETRY_MS)) {
      try {
        await store.commit({ ...batch, arrivalMs: nowMs() });
        onStored({ ...batch, signs });
        if (isFailing) log.info('Reads are being stored again.');
        isFailing = false;
        const [reject] = batch.rejects ?? [];
        if (reject) warnOfReject(`Rejected on ${JSON.stringify(reject.source)}: ${reject.reason}`);
        return true;
      } catch (error) {
        if (isBadData(error)) throw error;
        isFailing = true;
        warnOfStore(`Reads wait unacknowledged, since they cannot be stored: ${messageOf(error)}`);
        await sleep(delayMs);
      }
    }
    return false;
  }

  async function write(arrivals: Arrival[], signal: AbortSignal): Promise<boolean> {
    try {
      return await commit(joined(await inSlices(arrivals, batchOf)), signal);
    } catch (error) {
      // One message that can never be stored must not hold up the rest, so it is found by halving.
      const half = arrivals.length >> 1;
      if (half > 0) return (await write(arrivals.slice(0, half), signal)) && write(arrivals.slice(half), signal);
      const rejects = [refusal(arrivals[0], `The message could not be stored (${messageOf(error)}).`)];
      return commit({ reads: [], rejects }, signal).catch(() => {
        log.error(`Dropped a message on ${JSON.stringify(rejects[0].source)}. ${rejects[0].reason}`);
        return true;
      });
    }
  }

  return { write, isFailing: () => isFailing };
}
