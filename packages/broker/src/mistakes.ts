/** What clients get wrong at the embedded broker. Each is told as a cause and a cure, since the client's owner sees little. */
import { READS_PREFIX } from '@tagrange/contract';
import type { Aedes, Client } from 'aedes';
import { covers } from './filters';
import type { LimitedSocket } from './limited-socket';
import { OWN_CLIENT_PREFIX } from './rights';

/** Long enough to walk from the reader to a screen. */
const SHOWN_MS = 15 * 60_000;
const RECHECK_MS = 5000;
const REMEMBERED = 1000;

/** Where problems are shown. */
export interface Problems {
  /** `subject` tells problems of one kind apart. */
  report(problem: { kind: string; subject: string; message: string; forMs: number }): void;
  resolve(kind: string, isMended: (subject: string) => boolean): void;
}

function peer(client: Client | null): string {
  return (client?.conn as LimitedSocket | undefined)?.peer ?? 'an unknown address';
}

function quoted(text: string): string {
  return JSON.stringify(text.slice(0, 200));
}

function remember<Value>(map: Map<string, Value>, key: string, value: Value): void {
  if (map.size >= REMEMBERED) map.clear();
  map.set(key, value);
}

export class Mistakes {
  /** By kind and address, the id of the client that last failed to connect. Several clients may share an address. */
  readonly #failed = new Map<string, string>();
  readonly #checkedMs = new Map<string, number>();
  readonly #filters = new Map<Client, Set<string>>();

  constructor(private readonly problems: Problems) {}

  followSubscribers(aedes: Aedes): void {
    aedes.on('subscribe', (subscriptions, client) => {
      const filters = this.#filters.get(client) ?? new Set();
      // Whoever listens to everything is looking for this very mistake, and must not hide it.
      for (const { topic } of subscriptions) if (topic !== '#') filters.add(topic);
      if (!client.closed) this.#filters.set(client, filters);
    });
    aedes.on('unsubscribe', (topics, client) => {
      for (const topic of topics) this.#filters.get(client)?.delete(topic);
    });
    aedes.on('clientDisconnect', (client) => this.#filters.delete(client));
  }

  /** The user name is not shown, since it may be a password in the wrong field. */
  refusedLogin(client: Client, gaveName: boolean): void {
    const cause = gaveName ? 'its user name or password is wrong' : 'it gave no login';
    const cure = 'Give it the values of mqtt.username and mqtt.password.';
    this.#failedToConnect('login-refused', client, client.id, `${cause}. ${cure}`);
  }

  mqtt5(client: Client, id: string): void {
    // tagrange's own clients try version 5 first, and then fall back.
    if (id.startsWith(OWN_CLIENT_PREFIX)) return;
    const cure = 'Set it to MQTT 3.1.1, or use an outside broker such as Mosquitto with --broker.';
    this.#failedToConnect('mqtt-5', client, id, `it speaks MQTT 5, and the embedded broker does not. ${cure}`);
  }

  loggedIn(client: Client): void {
    const address = peer(client);
    for (const kind of ['login-refused', 'mqtt-5']) {
      if (this.#failed.get(`${kind} ${address}`) === client.id)
        this.problems.resolve(kind, (subject) => subject === address);
    }
  }

  tlsFailed(address: string, code: string): void {
    const cure = "Turn TLS on in it, and give it the certificate of the authority that signed the broker's.";
    this.#report('tls-failed', address, `TLS with a client at ${address} failed (${code}). ${cure}`);
  }

  unexpectedTls(address: string): void {
    const cure = 'Turn TLS off in it, or set mqtt.listenTls and point it at that port.';
    this.#report('tls-failed', address, `A client at ${address} uses TLS on the plain MQTT port. ${cure}`);
  }

  crowded(limit: number): void {
    this.#report(
      'too-many-clients',
      '',
      `The embedded broker has ${limit} clients, and turns more away; raise limits.connections.`,
    );
  }

  reservedTopic(client: Client | null, topic: string): void {
    if (!this.#isDue(topic)) return;
    const cause = `A client at ${peer(client)} publishes on ${quoted(topic)}, where only tagrange may publish, so its messages are dropped.`;
    this.#report('reserved-topic', topic, `${cause} A reader publishes on ${READS_PREFIX}NAME.`);
  }

  /** For a topic that carries no reads. That is no mistake if another client listens to it. */
  otherTopic(client: Client | null, topic: string): void {
    if (!this.#isDue(topic)) return;
    for (const filters of this.#filters.values()) for (const filter of filters) if (covers(filter, topic)) return;
    const cure = `Make the reader publish on ${READS_PREFIX}NAME, or give this as its topic in the settings.`;
    this.#report(
      'unread-topic',
      topic,
      `A client at ${peer(client)} publishes on ${quoted(topic)}, which nobody reads. ${cure}`,
    );
  }

  #isDue(topic: string): boolean {
    const key = topic.slice(0, 256);
    if (performance.now() - (this.#checkedMs.get(key) ?? -Infinity) < RECHECK_MS) return false;
    remember(this.#checkedMs, key, performance.now());
    return true;
  }

  #failedToConnect(kind: string, client: Client, id: string, why: string): void {
    const address = peer(client);
    remember(this.#failed, `${kind} ${address}`, id.slice(0, 256));
    this.#report(kind, address, `The broker refused a client at ${address}, because ${why}`);
  }

  #report(kind: string, subject: string, message: string): void {
    this.problems.report({ kind, subject, message, forMs: SHOWN_MS });
  }
}
