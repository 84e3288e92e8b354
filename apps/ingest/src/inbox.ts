import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Message, Sink } from '@tagrange/broker';

/** Senders are slowed down while this much waits. */
const FULL_BYTES = 8 * 2 ** 20;
/** A commit rewrites a page for each tag in it, so larger ones are cheaper by the read. */
const GROUP_BYTES = 3 * 2 ** 20;
/** What a waiting message costs besides its payload, so that empty ones fill the inbox too. */
const MESSAGE_BYTES = 256;
/** A millisecond or two of decoding, or of acknowledging. */
const SLICE_BYTES = 2 ** 17;
const QUIET_MS = 50;

export interface Arrival extends Message {
  arrivalMs: number;
}

export interface Writer {
  /** Resolves true once the messages are committed, or false if it gave up because of `signal`. */
  write(arrivals: Arrival[], signal: AbortSignal): Promise<boolean>;
  isFailing(): boolean;
}

function weigh({ payload }: Message): number {
  return payload.length + MESSAGE_BYTES;
}

/** Works through the messages a slice at a time, and lets HTTP have the thread in between. */
export async function inSlices<Result>(arrivals: Arrival[], work: (slice: Arrival[]) => Result): Promise<Result[]> {
  const results: Result[] = [];
  for (let from = 0, to = 0; from < arrivals.length; from = to) {
    if (from > 0) await nextTurn();
    for (let bytes = 0; to < arrivals.length && bytes < SLICE_BYTES; to++) bytes += weigh(arrivals[to]);
    results.push(work(arrivals.slice(from, to)));
  }
  return results;
}

/** Group commit: whatever arrives during one commit goes into the next, and is acknowledged after it. */
export class Inbox implements Sink {
  readonly #waiting: Arrival[] = [];
  readonly #abandon = new AbortController();
  #bytes = 0;
  #isOpen = true;
  #writing: Promise<void> | undefined;
  #room: { promise: Promise<void>; open(): void } | undefined;
  /** How many messages have been taken. */
  taken = 0;

  constructor(
    readonly filters: string[],
    private readonly writer: Writer,
    private readonly nowMs: () => number,
  ) {}

  take(message: Message): void {
    if (!this.#isOpen) return;
    const { topic, payload, acknowledge } = message;
    this.#waiting.push({ topic, payload, acknowledge, arrivalMs: this.nowMs() });
    this.#bytes += weigh(message);
    this.taken++;
    this.#writing ??= this.#writeAll();
  }

  room(): Promise<void> | undefined {
    if (this.#bytes >= FULL_BYTES && !this.#room) {
      let open = (): void => {};
      const promise = new Promise<void>((resolve) => {
        open = resolve;
      });
      this.#room = { promise, open };
    }
    return this.#room?.promise;
  }

  isJammed(): boolean {
    return this.#bytes >= 4 * FULL_BYTES && this.writer.isFailing();
  }

  /** Takes what is already on its way for up to `lingerMs`, then nothing more. False if some could not be stored. */
  async drain(lingerMs: number, patienceMs: number): Promise<boolean> {
    for (let taken = -1, leftMs = lingerMs; (taken !== this.taken || this.#writing) && leftMs > 0; leftMs -= QUIET_MS) {
      taken = this.taken;
      await sleep(QUIET_MS);
    }
    this.#isOpen = false;
    await Promise.race([this.#writing, sleep(patienceMs, undefined, { ref: false })]);
    this.#abandon.abort();
    return this.#bytes === 0;
  }

  async #writeAll(): Promise<void> {
    do {
      await nextTurn();
      let count = 0;
      let bytes = 0;
      while (count < this.#waiting.length && bytes < GROUP_BYTES) bytes += weigh(this.#waiting[count++]);
      const group = this.#waiting.splice(0, count);
      if (!(await this.writer.write(group, this.#abandon.signal))) break;
      this.#bytes -= bytes;
      await inSlices(group, (slice) => {
        for (const message of slice) message.acknowledge();
      });
      if (this.#bytes < FULL_BYTES) {
        this.#room?.open();
        this.#room = undefined;
      }
    } while (this.#waiting.length > 0);
    this.#writing = undefined;
  }
}
