import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Logger, STATUS_TOPIC } from '@tagrange/contract';
import type { MqttClient } from 'mqtt';
import type { Address } from './address';
import { stayConnected } from './connection';
import type { Dialled } from './dial';
import { occasionally } from './occasionally';
import { Outbox, type Outgoing } from './outbox';
import { OWN_CLIENT_PREFIX } from './rights';

const OUTBOX_MESSAGES = 100_000;
const IN_FLIGHT_MESSAGES = 200;
const LAST_FLUSH_MS = 3000;

/** Publishes at QoS 1, and keeps `tagrange/status` true. No method throws because the broker is away. */
export interface Publisher {
  /** Sets a retained topic, or clears it with null. Of the values that still wait for a topic, the newest is sent. */
  retain(topic: string, payload: string | null): void;
  /** Sends an event, which is not retained. */
  send(topic: string, payload: string): void;
  /** Resolves when the broker has acknowledged all that waited, or at once while it is away. Paces a long run. */
  flush(): Promise<void>;
  /**
   * Calls `restore` now if connected, and after each later connection. A restarted broker may have forgotten
   * every retained topic, so `restore` should publish the current state again.
   */
  onConnect(restore: () => void): void;
  isConnected(): boolean;
  stop(): Promise<void>;
}

class QueuedPublisher {
  readonly #outbox: Outbox;
  readonly #restorers: (() => void)[] = [];
  readonly #flushes: (() => void)[] = [];
  #client: MqttClient | undefined;
  #window = 0;

  constructor(
    private readonly capacity: number,
    private readonly warn: (message: string) => void,
  ) {
    this.#outbox = new Outbox(capacity);
  }

  retain(topic: string, payload: string | null): void {
    this.#add({ topic, payload: payload ?? '', retain: true });
  }

  send(topic: string, payload: string): boolean {
    return this.#add({ topic, payload, retain: false });
  }

  flush(): Promise<void> {
    return new Promise((resolve) => {
      this.#flushes.push(resolve);
      this.#pump();
    });
  }

  onConnect(restore: () => void): void {
    this.#restorers.push(restore);
    if (this.#client) restore();
  }

  isConnected(): boolean {
    return this.#client !== undefined;
  }

  isEmpty(): boolean {
    return this.#outbox.isEmpty;
  }

  use({ client, greeting }: Dialled): void {
    this.#window = Math.min(IN_FLIGHT_MESSAGES, greeting.properties?.receiveMaximum ?? Infinity);
    this.#client = client;
    client.once('close', () => {
      this.#client = undefined;
      this.#outbox.recall();
      this.#pump();
    });
    this.#pump();
    for (const restore of this.#restorers) restore();
  }

  #add(message: Outgoing): boolean {
    const isAdded = this.#outbox.add(message);
    if (isAdded) this.#pump();
    else this.warn(`${this.capacity} messages wait for the broker, so further ones are skipped.`);
    return isAdded;
  }

  #pump(): void {
    const client = this.#client;
    if (!client || this.#outbox.isEmpty) {
      for (const resolve of this.#flushes.splice(0)) resolve();
      return;
    }
    // Refilling by halves sends many messages in each write.
    if (this.#outbox.inFlight > this.#window / 2) return;
    for (const message of this.#outbox.take(this.#window - this.#outbox.inFlight)) {
      client.publish(message.topic, message.payload, { qos: 1, retain: message.retain }, (error) => {
        if (error && client.stream.destroyed) return;
        if (error) this.warn(`The broker refused a message on ${message.topic} (${error.message}).`);
        this.#outbox.settle(message);
        this.#pump();
      });
    }
  }
}

/** Resolves after the first attempt to connect, and keeps trying from then on. */
export async function startPublisher(address: Address, log: Logger): Promise<Publisher> {
  const queue = new QueuedPublisher(OUTBOX_MESSAGES, occasionally(log.warn));
  let status = 'online';
  const connection = await stayConnected(
    address,
    {
      purpose: 'Publishing',
      clientId: `${OWN_CLIENT_PREFIX}out-${randomBytes(5).toString('hex')}`,
      will: { topic: STATUS_TOPIC, payload: Buffer.from('offline'), qos: 1, retain: true },
      onConnect({ client, greeting }: Dialled): void {
        // The will of another process, or of this one's last connection, may come late. The site is still online.
        client.on('message', (_topic, payload, { retain }) => {
          if (!retain && status === 'online' && String(payload) === 'offline') queue.retain(STATUS_TOPIC, status);
        });
        client.subscribe(STATUS_TOPIC);
        queue.retain(STATUS_TOPIC, status);
        queue.use({ client, greeting });
      },
    },
    log,
  );
  await queue.flush();

  return {
    retain: queue.retain.bind(queue),
    send: queue.send.bind(queue),
    flush: queue.flush.bind(queue),
    onConnect: queue.onConnect.bind(queue),
    isConnected: queue.isConnected.bind(queue),
    async stop(): Promise<void> {
      status = 'offline';
      queue.retain(STATUS_TOPIC, status);
      await Promise.race([queue.flush(), sleep(LAST_FLUSH_MS, undefined, { ref: false })]);
      await connection.stop();
    },
  };
}

/** Publishes at QoS 1 as a reader does, and so leaves `tagrange/status` alone. */
export interface Sender {
  /** False if too many messages wait already. */
  send(topic: string, payload: string): boolean;
  /** False if the broker did not get everything. */
  stop(): Promise<boolean>;
}

/** While the broker is away, up to `capacity` messages wait in memory. */
export async function startSender(address: Address, capacity: number, log: Logger): Promise<Sender> {
  const queue = new QueuedPublisher(capacity, occasionally(log.warn));
  const connection = await stayConnected(
    address,
    { purpose: 'Bridge', onConnect: (dialled) => queue.use(dialled) },
    log,
  );
  return {
    send: queue.send.bind(queue),
    async stop(): Promise<boolean> {
      await Promise.race([queue.flush(), sleep(LAST_FLUSH_MS, undefined, { ref: false })]);
      await connection.stop();
      return queue.isEmpty();
    },
  };
}
