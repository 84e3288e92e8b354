import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import type { Read } from '@tagrange/contract';
import { type LlrpReaderOptions, simulateSite, startLlrpReader } from '@tagrange/simulator';
import { onTestFinished } from 'vitest';
import { connectReader, type Notice, type Target } from '../src';

export const EPC = '3034F0A1000000000000002A';
export const ANTENNAS = [
  { port: 1, positionM: [0, 0] },
  { port: 3, positionM: [6, 0] },
];
export const site = simulateSite({ seed: 5, reader: 'dock', antennas: ANTENNAS, rssiAt1mDbm: -25 });

/** A simulated reader with one tag in its room. */
export async function simulatedReader(options: Partial<LlrpReaderOptions> = {}) {
  const reader = await startLlrpReader({ site, speed: 20, ...options });
  onTestFinished(reader.stop);
  reader.place(EPC, [3, 1]);
  return reader;
}

/** A server on loopback that does only what the test says. */
export async function scriptedReader(serve: (socket: Socket) => void) {
  const server = createServer((socket) => serve(socket.on('error', () => {}))).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  return { port: (server.address() as AddressInfo).port };
}

/** Connects, and keeps all that the connection tells. */
export function listenTo({ port }: { port: number }, target: Partial<Target> = {}, keepaliveMs = 5000) {
  const heard = {
    reads: [] as Read[],
    summaries: [] as string[],
    faults: [] as string[],
    notices: new Map<Notice['kind'], string>(),
    unplugged: new Set<number>(),
    keepalives: 0,
    losses: 0,
  };
  const { stop } = connectReader(
    { name: 'dock', host: '127.0.0.1', port, ...target },
    {
      onReading(summary, unplugged) {
        heard.summaries.push(summary);
        heard.unplugged = new Set(unplugged);
      },
      onReads: (reads) => heard.reads.push(...reads),
      onKeepalive: () => heard.keepalives++,
      onLoss: () => heard.losses++,
      onAntenna: (antenna, isPlugged) => (isPlugged ? heard.unplugged.delete(antenna) : heard.unplugged.add(antenna)),
      onNotice: ({ kind, message }) => heard.notices.set(kind, message),
      onFault: (fault) => heard.faults.push(fault),
    },
    { keepaliveMs, firstRetryMs: 20, longestRetryMs: 200 },
  );
  onTestFinished(stop);
  return Object.assign(heard, { stop });
}
