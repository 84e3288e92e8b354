import { messageOf, readsTopic, UserError } from '@tagrange/contract';
import type { Store } from '@tagrange/store';
import { batcher } from './batch';
import { Journal, type JournalParts } from './health/journal';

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
  const batchOf = batcher(parts);
  return {
    async store(reader, payload): ReturnType<Webhook['store']> {
      const arrivalMs = parts.nowMs();
      const { signs = [], ...batch } = batchOf([
        { topic: readsTopic(reader), payload, arrivalMs, acknowledge: () => {} },
      ]);
      const { stored, duplicates, rejected } = await parts.store.commit({ ...batch, arrivalMs }).catch((cause) => {
        parts.log.error(`Posted reads cannot be stored: ${messageOf(cause)}`);
        throw new UserError('The reads cannot be stored now. Send them again.', { cause });
      });
      journal.note(signs);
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
