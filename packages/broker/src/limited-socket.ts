import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { packetLimiter } from './packet-limiter';

/** Aedes reads on only once the messages of its last read are acknowledged, so this caps one sender's share of a commit. */
const READ_AHEAD_BYTES = 512 * 1024;

type Done = (error?: Error | null) => void;

export function peerOf({ remoteAddress = 'an unknown address' }: Socket): string {
  return remoteAddress.replace(/^::ffff:/, '');
}

/** A socket whose packets are limited in size, and whose sender can be made to wait. */
export class LimitedSocket extends Duplex {
  readonly #socket: Socket;
  /** The other end's address. */
  readonly peer: string;
  #isHeld = false;

  constructor(socket: Socket, maxPayloadBytes: number) {
    super({ allowHalfOpen: false, readableHighWaterMark: READ_AHEAD_BYTES });
    this.#socket = socket.setNoDelay(true);
    this.peer = peerOf(socket);
    const limit = packetLimiter(maxPayloadBytes);
    socket.on('data', (chunk: Buffer) => {
      try {
        for (const piece of limit(chunk)) if (!this.push(piece)) socket.pause();
      } catch (error) {
        this.destroy(error as Error);
      }
    });
    socket.on('error', (error) => this.destroy(error));
    socket.on('close', () => this.push(null));
  }

  /** Reads nothing more until `room` resolves, so that TCP slows the sender down. */
  holdUntil(room: Promise<void>): void {
    if (this.#isHeld) return;
    this.#isHeld = true;
    this.#socket.pause();
    void room.then(() => {
      this.#isHeld = false;
      this.#socket.resume();
    });
  }

  override _read(): void {
    if (!this.#isHeld) this.#socket.resume();
  }

  override _writev(chunks: { chunk: Buffer }[], done: Done): void {
    // A sender that has left may still have messages waiting here, which a failed write would discard.
    if (this.#socket.writable) this.#socket.write(Buffer.concat(chunks.map(({ chunk }) => chunk)), () => done());
    else done();
  }

  override _final(done: Done): void {
    this.#socket.end(() => done());
  }

  override _destroy(error: Error | null, done: Done): void {
    this.#socket.destroy();
    done(error);
  }
}
