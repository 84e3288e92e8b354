import { isIPv6 } from 'node:net';
import { type Logger, UserError } from '@tagrange/contract';
import { isLoopback, type Settings } from '@tagrange/settings';
import { Aedes, type AedesOptions, type AuthenticateError, type Client, type PublishPacket } from 'aedes';
import type { Address } from './address';
import { covers } from './filters';
import type { LimitedSocket } from './limited-socket';
import { listen, plainHost } from './listeners';
import { Mistakes, type Problems } from './mistakes';
import { isReserved, roleOf, SERVICE_USER } from './rights';
import type { Sink } from './sink';

/** A subscriber that stops reading holds up every publisher until it is dropped. */
const STALLED_SUBSCRIBER_MS = 5000;
const CONNECT_TIMEOUT_MS = 10_000;
const BAD_LOGIN = 4;
/** MQTT 3.1.1 cannot refuse a message, and hanging up makes a sender repeat it. So it goes where nobody may listen. */
const NOWHERE = '$refused';

export interface EmbeddedBroker {
  port: number;
  /** Only with `mqtt.listenTls`. */
  tlsPort?: number;
  stop(): Promise<void>;
}

interface Parts {
  settings: Settings;
  serviceSecret: string;
  sink: Sink;
  problems: Problems;
  log: Logger;
}

/** How a tagrange process on this machine reaches the embedded broker. */
export function embeddedAddress(mqtt: Settings['mqtt'], serviceSecret: string): Address {
  const [listenHost, port] = [plainHost(mqtt), mqtt.port];
  const host = { '0.0.0.0': '127.0.0.1', '::': '::1' }[listenHost] ?? listenHost;
  const label = `mqtt://${isIPv6(host) ? `[${host}]` : host}:${port}`;
  return { label, host, port, username: SERVICE_USER, password: serviceSecret };
}

function discard(packet: PublishPacket): void {
  Object.assign(packet, { topic: NOWHERE, payload: Buffer.alloc(0), retain: false });
}

/** Handles a message from anyone but tagrange itself. */
function admitter({ settings, sink }: Parts, mistakes: Mistakes): NonNullable<AedesOptions['authorizePublish']> {
  return (client, packet, done): void => {
    const { topic, payload } = packet as PublishPacket & { payload: Buffer };
    packet.retain = false;
    if (payload.length > settings.limits.messageBytes) discard(packet);
    if (isReserved(topic, settings)) {
      mistakes.reservedTopic(client, topic);
      discard(packet);
      done();
    } else if (!sink.filters.some((filter) => covers(filter, topic))) {
      mistakes.otherTopic(client, topic);
      done();
    } else if (sink.isJammed()) {
      done(new Error('Reads cannot be stored now.'));
    } else {
      sink.take({ topic, payload, acknowledge: done });
      const room = sink.room();
      if (room) (client?.conn as LimitedSocket | undefined)?.holdUntil(room);
    }
  };
}

function hooks(parts: Parts, mistakes: Mistakes): AedesOptions {
  const { settings, serviceSecret } = parts;
  const services = new WeakSet<Client>();
  const admit = admitter(parts, mistakes);
  return {
    preConnect(client, packet, done): void {
      if (packet.protocolVersion === 5) mistakes.mqtt5(client, packet.clientId);
      // A kept session whose owner never returns would queue messages in memory without end.
      packet.clean = true;
      done(null, true);
    },
    authenticate(client, username, password, done): void {
      const role = roleOf({ username, password }, settings.mqtt, serviceSecret);
      if (role === 'service') services.add(client);
      if (role) mistakes.loggedIn(client);
      else mistakes.refusedLogin(client, username !== undefined);
      done(role ? null : (Object.assign(new Error(), { returnCode: BAD_LOGIN }) as AuthenticateError), Boolean(role));
    },
    authorizeSubscribe: (_client, subscription, done) =>
      done(null, subscription.topic.startsWith('$') ? null : subscription),
    // Aedes acknowledges a message when this calls back, so reads are stored from here.
    authorizePublish: (client, packet, done) => (client && services.has(client) ? done() : admit(client, packet, done)),
  };
}

function checkLogin({ host, username, password }: Settings['mqtt']): void {
  if (username && password) return;
  if (username || password) throw new UserError('The embedded broker needs both mqtt.username and mqtt.password.');
  if (!isLoopback(host)) {
    throw new UserError(`To let the broker listen on ${host}, set mqtt.username and mqtt.password for the readers.`);
  }
}

/** A message for the sink is acknowledged when the sink says so. */
export async function startEmbeddedBroker(parts: Parts): Promise<EmbeddedBroker> {
  const { settings, problems, log } = parts;
  checkLogin(settings.mqtt);
  const mistakes = new Mistakes(problems);
  const aedes = await Aedes.createBroker({
    ...hooks(parts, mistakes),
    drainTimeout: STALLED_SUBSCRIBER_MS,
    connectTimeout: CONNECT_TIMEOUT_MS,
  });
  mistakes.followSubscribers(aedes);
  const closeAedes = (): Promise<void> => new Promise((resolve) => aedes.close(resolve));
  const { close, ...ports } = await listen({ settings, mistakes, log, serve: (socket) => aedes.handle(socket) }).catch(
    async (error) => {
      await closeAedes();
      throw error;
    },
  );
  return { ...ports, stop: () => close(closeAedes) };
}
