import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import type { Place } from '@tagrange/contract';
import { randomFor, shuffled } from '../draws';
import type { SimulatedSite } from '../site';
import { Conversation, type Memory } from './conversation';
import type { Device } from './device';
import { frame, notification, tlv } from './replies';

const FEWEST_PORTS = 4;

export interface LlrpReaderOptions {
  site: SimulatedSite;
  /** Any free one by default. It listens on loopback only. */
  port?: number;
  /** How many times as fast as real time its clock runs. */
  speed?: number;
  /** False for another maker's reader, which reports no phase. */
  isImpinj?: boolean;
  /** False for a reader that tells the time since it started. */
  hasClock?: boolean;
  /** False for a region where a reader stays on the channels that it is given. */
  hops?: boolean;
  /** The names of LLRP parameters that it turns down. */
  refuses?: string[];
}

export interface SimulatedLlrpReader {
  /** For `readers[].llrp`. */
  address: string;
  port: number;
  /** Puts a tag in the room, or moves it. */
  place(epc: string, positionM: Place): void;
  remove(epc: string): void;
  unplug(port: number): void;
  plug(port: number): void;
  /** Hangs up, forgets its ROSpec, and comes back with its hop table in another order. */
  reboot(): void;
  /** For each client that it has served, the messages that the client sent. */
  received(): Buffer[][];
  /** How many clients it has turned away, because it had one. */
  turnedAway(): number;
  hasRoSpec(): boolean;
  stop(): Promise<void>;
}

function deviceOf(options: LlrpReaderOptions, plugged: Set<number>): Device {
  const { site, speed = 1, isImpinj = true, hasClock = true, hops = true, refuses = [] } = options;
  const startMs = Date.now();
  return {
    site,
    isImpinj,
    hasClock,
    hops,
    refuses,
    ports: Array.from({ length: Math.max(FEWEST_PORTS, ...plugged) }, (_, i) => i + 1),
    tableMhz: [...(hops ? site.hopTableMhz : site.options.channelsMhz)],
    tags: new Map(),
    isPlugged: (port) => plugged.has(port),
    nowUs: () => 1000 * (startMs + speed * (Date.now() - startMs)),
    // It had been running for a minute.
    stampUs: (timeUs) => (hasClock ? timeUs : timeUs - 1000 * (startMs - 60_000)),
  };
}

/**
 * An LLRP reader in a simulated room. It serves one client at a time, and reports only what that client asks for.
 *
 *     const reader = await startLlrpReader({ site: simulateSite({ seed: 1 }) });
 *     reader.place('3000A1', [3, 1]);
 */
export async function startLlrpReader(options: LlrpReaderOptions): Promise<SimulatedLlrpReader> {
  const plugged = new Set(options.site.options.antennas.map(({ port }) => port));
  const device = deviceOf(options, plugged);
  const memory: Memory = {};
  const conversations: Conversation[] = [];
  const current = (): Conversation | undefined => conversations.find(({ socket }) => socket.writable);
  let turnedAway = 0;

  const server = createServer((socket) => {
    socket.on('error', () => socket.destroy());
    const first = current();
    if (first) {
      turnedAway++;
      socket.resume().end(frame(63, 0, notification(device, tlv(256, '0002'))));
      first.notify(tlv(256, '0004'));
    } else conversations.push(new Conversation(socket, device, memory));
  });
  await once(server.listen(options.port ?? 0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;

  return {
    address: `127.0.0.1:${port}`,
    port,
    place: (epc, positionM) => void device.tags.set(epc, positionM),
    remove: (epc) => void device.tags.delete(epc),
    unplug(antenna): void {
      plugged.delete(antenna);
      current()?.notifyOfAntenna(antenna);
    },
    plug(antenna): void {
      plugged.add(antenna);
      current()?.notifyOfAntenna(antenna);
    },
    reboot(): void {
      current()?.socket.destroy();
      memory.inventory = undefined;
      device.tableMhz = shuffled(randomFor(device.site.options.seed, 'reboot', conversations.length), device.tableMhz);
    },
    received: () => conversations.map(({ received }) => received),
    turnedAway: () => turnedAway,
    hasRoSpec: () => memory.inventory !== undefined,
    async stop(): Promise<void> {
      for (const { socket } of conversations) socket.destroy();
      if (server.listening) await once(server.close(), 'close');
    },
  };
}
