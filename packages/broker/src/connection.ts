import { setTimeout as sleep } from 'node:timers/promises';
import { type Logger, messageOf } from '@tagrange/contract';
import type { MqttClient } from 'mqtt';
import type { Address } from './address';
import { type Dialled, type DialOptions, dial, RefusedError } from './dial';

const FIRST_RETRY_MS = 50;
const LONGEST_RETRY_MS = 1000;
const GOODBYE_MS = 2000;

export interface ConnectionOptions extends Omit<DialOptions, 'signal'> {
  /** What the connection is for, to start its log lines. */
  purpose: string;
  /** Runs on each new connection. If it throws, the connection is dropped and made again. */
  onConnect(dialled: Dialled): Promise<void> | void;
}

export interface Connection {
  /** Whether the broker is connected and `onConnect` has finished. */
  isReady(): boolean;
  /** Says goodbye, so that the broker discards the last will. */
  stop(): Promise<void>;
}

function closed({ stream }: MqttClient): Promise<void> {
  return new Promise((resolve) => (stream.destroyed ? resolve() : stream.once('close', resolve)));
}

async function sayGoodbye(client: MqttClient): Promise<void> {
  const timer = setTimeout(() => client.stream.destroy(), GOODBYE_MS);
  client.end();
  await closed(client);
  clearTimeout(timer);
}

/**
 * Connects, and reconnects for ever with a fresh client. Resolves after the first attempt, whether or not the broker
 * is there, but throws if that attempt is refused, since a wrong password is better reported than retried.
 */
export async function stayConnected(address: Address, options: ConnectionOptions, log: Logger): Promise<Connection> {
  const { purpose, onConnect, ...dialOptions } = options;
  const stopping = new AbortController();
  const { signal } = stopping;
  const lost = `Lost the broker at ${address.label}.`;
  let client: MqttClient | undefined;
  let isReady = false;
  let lastComplaint = '';

  function complain(complaint: string): void {
    if (complaint !== lastComplaint && !signal.aborted) log.warn(`${purpose}: ${complaint} Trying again.`);
    lastComplaint = complaint;
  }

  async function connect(): Promise<void> {
    const dialled = await dial(address, { ...dialOptions, signal });
    client = dialled.client;
    // A connection that breaks halfway must not later pass for a broker without MQTT 5.
    if (client.options.protocolVersion === 5) dialOptions.protocolVersion = 5;
    try {
      await onConnect(dialled);
    } catch (error) {
      const isLost = client.stream.destroyed;
      client.stream.destroy();
      throw isLost ? new Error(lost) : error;
    }
    isReady = true;
    if (lastComplaint) log.info(`${purpose}: connected to ${address.label}.`);
    lastComplaint = '';
  }

  async function reconnectForEver(): Promise<void> {
    for (let delayMs = FIRST_RETRY_MS; !signal.aborted; delayMs = Math.min(2 * delayMs, LONGEST_RETRY_MS)) {
      if (client && isReady) {
        await closed(client);
        isReady = false;
        delayMs = FIRST_RETRY_MS;
        complain(lost);
      }
      await sleep(delayMs, undefined, { signal })
        .then(connect)
        .catch((error) => complain(messageOf(error)));
    }
  }

  await connect().catch((error) => {
    if (error instanceof RefusedError) throw error;
    complain(messageOf(error));
  });
  const running = reconnectForEver();

  return {
    isReady: () => isReady,
    async stop(): Promise<void> {
      stopping.abort();
      if (client && !client.stream.destroyed) await sayGoodbye(client);
      await running;
    },
  };
}
