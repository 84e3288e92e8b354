import { occasionally } from '@tagrange/broker';
import { messageOf, readsTopic, UserError } from '@tagrange/contract';
import type { Committed, Store } from '@tagrange/store';
import { afterStoring } from './after-storing';
import { batcher, type Decoded, refusal } from './batch';
import { Journal, type JournalParts } from './health/journal';
import { isBadData } from './writer';

const REFUSAL_SHOWN_MS = 15 * 60_000;

export interface Webhook {
  /** Stores a message as if it had come on the reader's topic. */
  store(reader: string, payload: Buffer): Promise<{ stored: number; duplicates: number; rejected: number }>;
  /** Shows in `status` that a sender was turned away. `cause` is a sentence with the cure. */
  refused(reader: string, cause: string): void;
  stop(): Promise<void>;
}

/** Takes the messages that readers post over HTTP. It needs only the database, so any api process can have one. */
export function openWebhook(parts: JournalParts & { store: Store }): Webhook {
  const journal = new Journal(parts);
  const warn = occasionally(parts.log.error);
  const batchOf = batcher(parts);
  const onStored = afterStoring(parts, journal);

  async function commit({ signs, ...batch }: Decoded): Promise<Committed> {
    const committed = await parts.store.commit({ ...batch, arrivalMs: parts.nowMs() });
    onStored({ ...batch, signs });
    return committed;
  }

  return {
    async store(reader, payload): ReturnType<Webhook['store']> {
      const arrival = { topic: readsTopic(reader), payload, arrivalMs: parts.nowMs(), acknowledge: (): void => {} };
      const { stored, duplicates, rejected } = await commit(batchOf([arrival])).catch((cause) => {
        // The reader would send it again for ever, and nothing that waits behind it.
        if (isBadData(cause))
          return commit({
            reads: [],
            rejects: [refusal(arrival, `The message could not be stored (${messageOf(cause)}).`)],
          });
        warn(`Posted reads cannot be stored: ${messageOf(cause)}`);
        throw new UserError('The reads cannot be stored now. Send them again.', { cause });
      });
      journal.resolve('post-refused', (subject) => subject === reader);
      return { stored, duplicates, rejected };
    },
    refused(reader, cause): void {
      const message = `Reads that were posted for ${JSON.stringify(reader)} were refused. ${cause}`;
      journal.report({ kind: 'post-refused', subject: reader, message, forMs: REFUSAL_SHOWN_MS });
    },
    stop: () => journal.stop(),
  };
}
