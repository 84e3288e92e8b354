import { once } from 'node:events';
import { type AddressInfo, createServer, isIPv6, type Socket } from 'node:net';
import { type Logger, UserError } from '@tagrange/contract';
import { isLoopback, type Settings } from '@tagrange/settings';
import { Aedes, type AedesOptions, type AuthenticateError, type Client, type PublishPacket } from 'aedes';
import type { Address } from './address';
import { covers } from './filters';
import { LimitedSocket } from './limited-socket';
import { occasionally } from './occasionally';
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
  stop(): Promise<void>;
}

interface Parts {
  settings: Settings;
  serviceSecret: string;
  sink: Sink;
  log: Logger;
}

/** How a tagrange process on this machine reaches the embedded broker. */
export function embeddedAddress({ host: listenHost, port }: Settings['mqtt'], serviceSecret: string): Address {
  const host = { '0.0.0.0': '127.0.0.1', '::': '::1' }[listenHost] ?? listenHost;
  const label = `mqtt://${isIPv6(host) ? `[${host}]` : host}:${port}`;
  return { label, host, port, username: SERVICE_USER, password: serviceSecret };
}

function discard(packet: PublishPacket): void {
  Object.assign(packet, { topic: NOWHERE, payload: Buffer.alloc(0), retain: false });
}

/** Handles a message from anyone but tagrange itself. */
function admitter({ settings, sink, log }: Parts): NonNullable<AedesOptions['authorizePublish']> {
  const warn = occasionally(log.warn);
  return (client, packet, done): void => {
    const { topic, payload } = packet as PublishPacket & { payload: Buffer };
    packet.retain = false;
    if (payload.length > settings.limits.messageBytes) discard(packet);
    if (isReserved(topic, settings)) {
      warn(`Dropped a client's message on ${JSON.stringify(topic.slice(0, 200))}, where only tagrange may publish.`);
      discard(packet);
      done();
    } else if (!sink.filters.some((filter) => covers(filter, topic))) {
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

function hooks(parts: Parts): AedesOptions {
  const { settings, serviceSecret, log } = parts;
  const services = new WeakSet<Client>();
  const warnOfLogin = occasionally(log.warn);
  const admit = admitter(parts);
  return {
    preConnect(_client, packet, done): void {
      // A kept session whose owner never returns would queue messages in memory without end.
      packet.clean = true;
      done(null, true);
    },
    authenticate(client, username, password, done): void {
      const role = roleOf({ username, password }, settings.mqtt, serviceSecret);
      if (role === 'service') services.add(client);
      if (role === undefined) warnOfLogin('The embedded broker refused a wrong user name or password.');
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

/** Listens on `mqtt.host` and `mqtt.port`. A message for the sink is acknowledged when the sink says so. */
export async function startEmbeddedBroker(parts: Parts): Promise<EmbeddedBroker> {
  const { mqtt, limits } = parts.settings;
  checkLogin(mqtt);
  const aedes = await Aedes.createBroker({
    ...hooks(parts),
    drainTimeout: STALLED_SUBSCRIBER_MS,
    connectTimeout: CONNECT_TIMEOUT_MS,
  });
  const sockets = new Set<Socket>();
  const server = createServer((socket) => {
    sockets.add(socket.on('close', () => sockets.delete(socket)));
    aedes.handle(new LimitedSocket(socket, limits.messageBytes));
  });
  const warn = occasionally(parts.log.warn);
  server.maxConnections = limits.connections;
  server.on('drop', () => warn(`The embedded broker has ${limits.connections} clients; raise limits.connections.`));

  async function stop(): Promise<void> {
    server.close();
    await new Promise<void>((resolve) => aedes.close(resolve));
    for (const socket of sockets) socket.destroy();
  }

  await once(server.listen(mqtt.port, mqtt.host), 'listening').catch(async (error) => {
    await stop();
    throw error;
  });
  server.on('error', (error) => warn(`The embedded broker could not accept a client (${error.message}).`));
  return { port: (server.address() as AddressInfo).port, stop };
}
