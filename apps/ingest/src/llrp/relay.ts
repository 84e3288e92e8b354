import { type Logger, type Read, readsTopic } from '@tagrange/contract';
import type { Listener, Notice } from '@tagrange/llrp';
import { toPlainJson } from '@tagrange/readers';
import { heartbeatOf } from '../health/signs';

const GATHER_MS = 200;
const MESSAGE_BYTES = 32_768;
const REPEAT_FAULT_MS = 5000;
/** A notice is shown for this long after its cause was last seen. */
const NOTICE_MS = 60_000;

export interface RelayParts {
  /** False if there is no room for the message. */
  send(topic: string, payload: string): boolean;
  log: Logger;
}

/** Turns what one LLRP connection tells into the messages that a reader would publish: plain reads, and heartbeats. */
export class Relay implements Listener {
  readonly #topic: string;
  readonly #notices = new Map<string, { notice: Notice; seenMs: number }>();
  readonly #timers: NodeJS.Timeout[];
  #unplugged = new Set<number>();
  #lines: string[] = [];
  #bytes = 0;
  #lostReads = 0;
  /** Undefined until the first attempt to connect has ended. */
  #fault: string | null | undefined;

  constructor(
    private readonly name: string,
    private readonly maxBytes: number,
    private readonly parts: RelayParts,
  ) {
    this.#topic = readsTopic(name);
    this.#timers = [
      setInterval(() => this.#flush(), GATHER_MS),
      setInterval(() => this.#fault && this.#beat(), REPEAT_FAULT_MS),
    ];
  }

  onReading(summary: string, unplugged: number[]): void {
    this.parts.log.info(`Reader ${this.name} is reading: ${summary}.`);
    this.#fault = null;
    this.#unplugged = new Set(unplugged);
    this.#beat();
  }

  onReads(reads: Read[]): void {
    for (const read of reads) {
      // A reader can miss an antenna that works, such as one behind a long cable.
      this.#unplugged.delete(read.antenna);
      const line = toPlainJson(read);
      const bytes = Buffer.byteLength(line) + 1;
      if (this.#bytes + bytes >= Math.min(MESSAGE_BYTES, this.maxBytes)) this.#flush();
      this.#lines.push(line);
      this.#bytes += bytes;
    }
  }

  onKeepalive(): void {
    this.#beat();
  }

  onLoss(): void {
    this.#lostReads++;
  }

  onAntenna(port: number, isPlugged: boolean): void {
    if (isPlugged) this.#unplugged.delete(port);
    else this.#unplugged.add(port);
    this.#beat();
  }

  onNotice(notice: Notice): void {
    if (!this.#notices.has(notice.kind)) this.parts.log.warn(`Reader ${this.name}: ${notice.message}`);
    this.#notices.set(notice.kind, { notice, seenMs: performance.now() });
  }

  onFault(fault: string): void {
    if (fault !== this.#fault) this.parts.log.warn(`Reader ${this.name}: ${fault} Trying again.`);
    this.#fault = fault;
    this.#notices.clear();
    this.#beat();
  }

  stop(): void {
    this.#timers.forEach(clearInterval);
    this.#flush();
    if (this.#lostReads > 0)
      this.parts.log.warn(`Reader ${this.name}: ${this.#lostReads} reads could not be passed on, and are lost.`);
  }

  /** LLRP cannot ask for a read again, so reads that find no room are counted, in the words of Impinj's own event. */
  #flush(): void {
    const { send } = this.parts;
    if (this.#lines.length > 0 && !send(this.#topic, `[${this.#lines}]`)) this.#lostReads += this.#lines.length;
    [this.#lines, this.#bytes] = [[], 0];
    if (this.#lostReads === 0) return;
    const overflow = { eventType: 'overflow', overflowEvent: { eventsPurged: this.#lostReads } };
    if (!send(this.#topic, JSON.stringify(overflow))) return;
    this.#lostReads = 0;
    // That message passes for a sign of life.
    if (this.#fault) this.#beat();
  }

  #beat(): void {
    if (this.#fault === undefined) return;
    this.#flush();
    for (const [kind, { seenMs }] of this.#notices)
      if (performance.now() - seenMs > NOTICE_MS) this.#notices.delete(kind);
    const notices = [...this.#notices.values()].map(({ notice }) => notice);
    this.parts.send(this.#topic, heartbeatOf({ fault: this.#fault, unplugged: [...this.#unplugged], notices }));
  }
}
