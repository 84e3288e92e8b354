/** A reader with little overhead, since it shares the cores with the service. */
import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Read, readsTopic } from '@tagrange/contract';
import { toPlainJson } from '@tagrange/readers';
import { generate, parser } from 'mqtt-packet';

const TICK_MS = 5;
const UNACKNOWLEDGED_READS = 40_000;

export interface Load {
  nextRead: () => Read;
  /** Infinity sends as fast as messages are acknowledged. */
  readsPerS: number;
  perMessage: number;
  durationS: number;
}

export interface Sent {
  reads: number;
  /** Acknowledged reads, over the time to the last acknowledgement. */
  readsPerS: number;
  /** From when each message was due, so that a sender held back counts as delay. */
  delaysMs: number[];
}

function publishPacket({ nextRead, perMessage }: Load, index: number): Buffer {
  const reads = Array.from({ length: perMessage }, () => toPlainJson(nextRead()));
  const payload = perMessage === 1 ? reads[0] : `[${reads}]`;
  const messageId = (index % 65_535) + 1;
  return generate({ cmd: 'publish', topic: readsTopic('dock'), payload, qos: 1, messageId, dup: false, retain: false });
}

/** Publishes at QoS 1 on one connection, and resolves when everything is acknowledged. */
export async function sendLoad(brokerUrl: string, load: Load): Promise<Sent> {
  const { hostname, port } = new URL(brokerUrl);
  const socket = connect(Number(port), hostname).setNoDelay(true);
  socket.write(generate({ cmd: 'connect', clientId: 'bench', keepalive: 0 }));
  await once(socket, 'data');

  const dueMs: number[] = [];
  const delaysMs: number[] = [];
  const acknowledgements = parser().on('packet', () => delaysMs.push(performance.now() - dueMs[delaysMs.length]));
  socket.on('data', (chunk: Buffer) => acknowledgements.parse(chunk));
  const gapMs = (1000 * load.perMessage) / load.readsPerS;
  const startMs = performance.now();
  const endMs = startMs + 1000 * load.durationS;
  const nextDueMs = (): number => (gapMs > 0 ? startMs + dueMs.length * gapMs : performance.now());
  const hasRoom = (): boolean => (dueMs.length - delaysMs.length) * load.perMessage < UNACKNOWLEDGED_READS;

  while (nextDueMs() < endMs || delaysMs.length < dueMs.length) {
    if (socket.destroyed) throw new Error('The broker closed the connection.');
    const packets: Buffer[] = [];
    while (nextDueMs() <= Math.min(performance.now(), endMs) && hasRoom()) {
      packets.push(publishPacket(load, dueMs.length));
      dueMs.push(nextDueMs());
    }
    if (packets.length > 0) socket.write(Buffer.concat(packets));
    await sleep(TICK_MS);
  }
  const reads = dueMs.length * load.perMessage;
  const readsPerS = reads / ((performance.now() - startMs) / 1000);
  socket.end(generate({ cmd: 'disconnect' }));
  return { reads, readsPerS, delaysMs };
}
