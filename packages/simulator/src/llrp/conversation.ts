import type { Socket } from 'node:net';
import type { Device } from './device';
import { type Element, inside, Objection, parseRequest } from './grammar';
import { type Inventory, planInventory } from './inventory';
import { capabilities, configuration, frame, hex, IMPINJ, llrpStatus, notification, tagReport, tlv } from './replies';

const TICK_MS = 20;
/** After a stall, the reader skips ahead rather than send a flood. */
const DWELLS_PER_TICK = 25;
const ANTENNA_EVENTS = 8;
const ERROR_MESSAGE = 100;

/** A reader keeps its ROSpec when a client leaves, and has room for only one. */
export interface Memory {
  inventory?: Inventory;
}

/** One client's connection to the simulated reader. */
export class Conversation {
  /** Each whole message that the client sent. */
  readonly received: Buffer[] = [];
  #unread: Buffer = Buffer.alloc(0);
  #hasExtensions = false;
  #events = new Set<number>();
  #nextDwell: number | undefined;
  #keepalive: NodeJS.Timeout | undefined;

  constructor(
    readonly socket: Socket,
    private readonly device: Device,
    private readonly memory: Memory,
  ) {
    const ticker = setInterval(() => this.#report(), TICK_MS);
    socket.on('data', (chunk: Buffer) => this.#read(chunk));
    socket.on('close', () => [ticker, this.#keepalive].forEach(clearInterval));
    this.notify(tlv(256, '0000'));
  }

  notify(event: string): void {
    this.#send(63, 0, notification(this.device, event));
  }

  notifyOfAntenna(port: number): void {
    if (this.#events.has(ANTENNA_EVENTS))
      this.notify(tlv(255, hex(Number(this.device.isPlugged(port)), 1), hex(port, 2)));
  }

  #send(type: number, id: number, body: string): void {
    if (this.socket.writable) this.socket.write(frame(type, id, body));
  }

  #read(chunk: Buffer): void {
    this.#unread = Buffer.concat([this.#unread, chunk]);
    while (this.#unread.length >= 10 && this.#unread.length >= this.#unread.readUInt32BE(2)) {
      const message = this.#unread.subarray(0, Math.max(10, this.#unread.readUInt32BE(2)));
      this.#unread = this.#unread.subarray(message.length);
      this.received.push(message);
      this.#answer(message.readUInt16BE(0) - 1024, message.readUInt32BE(6), message.subarray(10));
    }
  }

  #answer(type: number, id: number, body: Buffer): void {
    const replyType = { 14: 4, 1023: 1023 }[type] ?? type + 10;
    try {
      const reply = this.#obey(parseRequest(type, body));
      if (reply !== undefined) this.#send(replyType, id, reply);
      if (type === 14) this.socket.end();
    } catch (error) {
      if (!(error instanceof Objection)) throw error;
      this.#send(error.code === 109 ? ERROR_MESSAGE : replyType, id, llrpStatus(error.code, error.message));
    }
  }

  #obey(request: Element): string | undefined {
    const { device, memory } = this;
    const { name, fields } = request;
    const [refused] = [...device.refuses, ...(this.#hasExtensions ? [] : ['Impinj'])].flatMap((part) =>
      inside(request, part),
    );
    if (refused) throw new Objection(111, `${refused.name} is not supported`);
    switch (name) {
      case 'GET_READER_CAPABILITIES':
        return llrpStatus() + capabilities(device);
      case 'GET_READER_CONFIG':
        return llrpStatus() + configuration(device);
      case 'CUSTOM_MESSAGE':
        if (!device.isImpinj || fields.vendor !== IMPINJ || fields.subtype !== 21)
          throw new Objection(109, 'no such extension');
        this.#hasExtensions = true;
        return hex(IMPINJ, 4) + hex(22, 1) + llrpStatus();
      case 'SET_READER_CONFIG':
        this.#configure(request);
        break;
      case 'ADD_ROSPEC':
        if (memory.inventory) throw new Objection(100, 'there is no room for another ROSpec');
        memory.inventory = planInventory(device, request.children[0]);
        break;
      case 'ENABLE_ROSPEC':
        if (memory.inventory?.id !== fields.id) throw new Objection(300, 'there is no such ROSpec');
        this.#nextDwell = this.#currentDwell();
        break;
      case 'DELETE_ROSPEC':
        if (fields.id !== 0 && memory.inventory?.id !== fields.id) throw new Objection(300, 'there is no such ROSpec');
        memory.inventory = undefined;
        this.#nextDwell = undefined;
        break;
      case 'KEEPALIVE_ACK':
      case 'ENABLE_EVENTS_AND_REPORTS':
        return undefined;
    }
    return llrpStatus();
  }

  #configure(request: Element): void {
    for (const { fields } of inside(request, 'EventNotificationState')) {
      if (fields.flags & 0x80) this.#events.add(fields.event);
      else this.#events.delete(fields.event);
    }
    for (const { fields } of inside(request, 'KeepaliveSpec')) {
      clearInterval(this.#keepalive);
      if (fields.type === 1) this.#keepalive = setInterval(() => this.#send(62, 0, ''), fields.periodMs);
    }
  }

  #currentDwell(): number {
    return Math.floor(this.device.nowUs() / (this.device.site.options.dwellS * 1e6));
  }

  /** Reports each dwell that has ended, one read a message. */
  #report(): void {
    const { device, memory } = this;
    if (this.#nextDwell === undefined || !memory.inventory || !this.socket.writable) return;
    const end = this.#currentDwell();
    this.socket.cork();
    for (let dwell = Math.max(this.#nextDwell, end - DWELLS_PER_TICK); dwell < end; dwell++) {
      for (const read of memory.inventory.dwell(Math.round(dwell * device.site.options.dwellS * 1e6))) {
        this.#send(61, 0, tagReport(device, read, memory.inventory.content));
      }
    }
    this.socket.uncork();
    this.#nextDwell = end;
  }
}
