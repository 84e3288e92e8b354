import { connect, type Socket } from 'node:net';
import { messageOf } from '@tagrange/contract';
import { type Answer, decodeAnswer } from '../messages/answer';
import { decodeEvent, type ReaderEvent } from '../messages/events';
import { KEEPALIVE_ACK, MISSED_KEEPALIVES } from '../messages/requests';
import { MalformedError } from '../wire/cursor';
import { encodeFrame, type Frame, frameSplitter, type Message } from '../wire/frames';
import { MESSAGE } from '../wire/numbers';
import { Fault, type Target } from './target';

const BUSY =
  'The reader is busy with another program, and takes only one at a time. Close that program, or wait for its connection to time out.';
const TURNED_AWAY =
  'The reader turned the connection down. Check on its own web page that its region is set, and restart it.';
const HUNG_UP = 'The reader closed the connection. It may be restarting.';

export interface Handlers {
  onEvent(event: ReaderEvent): void;
  onReport(body: Buffer): void;
  onKeepalive(): void;
}

/** A sentence for whatever ended a connection. */
export function explain(error: unknown, { host, port }: Target): string {
  if (error instanceof Fault) return error.message;
  if (error instanceof MalformedError) {
    return `What came from ${host}, port ${port}, is not LLRP (${error.message}). Check the address. Encrypted LLRP is not supported.`;
  }
  const { code = messageOf(error) } = error as NodeJS.ErrnoException;
  if (code === 'ECONNREFUSED')
    return `Nothing listens at ${host}, port ${port}. Check the address, and that the reader's LLRP interface is on.`;
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN')
    return `The name ${host} cannot be found. Check its spelling, or use the reader's IP address.`;
  return `The connection to ${host}, port ${port}, failed (${code}). Check the reader's power and its network.`;
}

/** One TCP connection to a reader: requests with their answers, keepalives, and what the reader says unasked. */
export class Exchange {
  /** Rejects with the cause when the connection ends. */
  readonly ended: Promise<never>;
  readonly #socket: Socket;
  readonly #greeted: Promise<void>;
  #greet = (): void => {};
  #awaited: { id: number; resolve(frame: Frame): void } | undefined;
  #lastId = 0;
  /** For how many keepalive periods the reader has been silent, or has owed an answer. */
  #overdue = 0;
  #isGreeted = false;

  constructor(
    { host, port }: Target,
    keepaliveMs: number,
    private readonly handlers: Handlers,
  ) {
    this.#socket = connect({ host, port, noDelay: true });
    const split = frameSplitter((frame) => this.#receive(frame));
    // Counting periods, rather than time, keeps a stall of this process from passing for the reader's silence.
    const watch = setInterval(() => {
      if (++this.#overdue <= MISSED_KEEPALIVES) return;
      const seconds = (MISSED_KEEPALIVES * keepaliveMs) / 1000;
      this.close(
        new Fault(
          `${host}, port ${port}, has not answered for ${seconds} s. Check the address, and the reader's power and network.`,
        ),
      );
    }, keepaliveMs);
    this.#socket.on('data', (chunk: Buffer) => {
      try {
        split(chunk);
      } catch (error) {
        this.close(error as Error);
      }
    });
    this.ended = new Promise((_, reject) => {
      this.#socket.on('error', reject).on('close', () => reject(new Fault(HUNG_UP)));
    });
    this.ended.catch(() => clearInterval(watch));
    this.#greeted = new Promise((resolve) => {
      this.#greet = resolve;
    });
  }

  /** Whether the reader has accepted this client, and is still there. */
  get isOpen(): boolean {
    return this.#isGreeted && this.#socket.writable;
  }

  /** A reader speaks first, to say whether it takes the client. */
  greeting(): Promise<void> {
    return Promise.race([this.#greeted, this.ended]);
  }

  /** For a message that has no answer. */
  tell(message: Message, id: number = ++this.#lastId): void {
    // A peer that never reads must not make messages pile up here.
    if (this.#socket.writable && !this.#socket.writableNeedDrain) this.#socket.write(encodeFrame({ ...message, id }));
  }

  /** One request at a time: an earlier one that is still open fails when the connection ends. */
  async ask(message: Message): Promise<Answer> {
    const id = ++this.#lastId;
    const answered = new Promise<Frame>((resolve) => {
      this.#awaited = { id, resolve };
    });
    this.#overdue = 0;
    this.tell(message, id);
    return decodeAnswer(await Promise.race([answered, this.ended]));
  }

  close(cause?: Error): void {
    this.#socket.destroy(cause);
  }

  #receive(frame: Frame): void {
    const { type, id, body } = frame;
    if (type === MESSAGE.report) this.handlers.onReport(body);
    else if (type === MESSAGE.event) this.#notice(decodeEvent(body));
    else if (type === MESSAGE.keepalive) {
      this.tell(KEEPALIVE_ACK, id);
      this.handlers.onKeepalive();
    } else if (this.#awaited && (id === this.#awaited.id || (type === MESSAGE.error && id === 0))) {
      this.#awaited.resolve(frame);
      this.#awaited = undefined;
    }
    if (this.#isGreeted && !this.#awaited) this.#overdue = 0;
  }

  #notice(event: ReaderEvent): void {
    const { connection } = event;
    if (connection === 'busy') throw new Fault(BUSY);
    if (connection === 'refused') throw new Fault(TURNED_AWAY);
    if (connection === 'closing') throw new Fault(HUNG_UP);
    this.handlers.onEvent(event);
    if (connection !== 'accepted') return;
    this.#isGreeted = true;
    this.#greet();
  }
}
