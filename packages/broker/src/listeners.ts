/** The embedded broker's ports: plain MQTT, and TLS if it is set up. */
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net';
import { createServer as createTlsServer } from 'node:tls';
import { type Logger, messageOf, UserError } from '@tagrange/contract';
import { isLoopback, type Settings } from '@tagrange/settings';
import { LimitedSocket, peerOf } from './limited-socket';
import type { Mistakes } from './mistakes';
import { occasionally } from './occasionally';

const HANDSHAKE_TIMEOUT_MS = 10_000;
/** TLS starts with this byte, and MQTT never does. */
const TLS_HANDSHAKE = 0x16;

type ListenTls = NonNullable<Settings['mqtt']['listenTls']>;

interface Parts {
  settings: Settings;
  mistakes: Mistakes;
  log: Logger;
  serve(socket: LimitedSocket): void;
}

interface Listeners {
  port: number;
  tlsPort?: number;
  /** Takes no more clients, waits for `sayGoodbye`, and hangs up on the rest. */
  close(sayGoodbye?: () => Promise<void>): Promise<void>;
}

/** Beside TLS, plain MQTT is only for tagrange's own processes. */
export function plainHost({ host, listenTls }: Settings['mqtt']): string {
  return listenTls && !listenTls.allowPlain && !isLoopback(host) ? '127.0.0.1' : host;
}

function tlsServer({ cert, key }: ListenTls, mistakes: Mistakes, accept: (socket: Socket) => void): Server {
  try {
    const options = { cert: readFileSync(cert), key: readFileSync(key), handshakeTimeout: HANDSHAKE_TIMEOUT_MS };
    return createTlsServer(options, accept).on('tlsClientError', (error: NodeJS.ErrnoException, socket) => {
      // A probe that only opens the port is no mistake.
      if (error.code?.startsWith('ERR_SSL')) mistakes.tlsFailed(peerOf(socket), error.code);
      socket.destroy();
    });
  } catch (error) {
    throw new UserError(
      `mqtt.listenTls needs a readable certificate and its key, in PEM format and with no passphrase (${messageOf(error)}).`,
    );
  }
}

export async function listen({ settings: { mqtt, limits }, mistakes, log, serve }: Parts): Promise<Listeners> {
  const servers: Server[] = [];
  const sockets = new Set<Socket>();
  const warn = occasionally(log.warn);
  const accept = (socket: Socket): void => serve(new LimitedSocket(socket, limits.messageBytes));

  async function open(server: Server, host: string, port: number): Promise<number> {
    servers.push(server);
    server.maxConnections = limits.connections;
    server.on('connection', (socket) => sockets.add(socket.on('close', () => sockets.delete(socket))));
    server.on('drop', () => mistakes.crowded(limits.connections));
    await once(server.listen(port, host), 'listening');
    server.on('error', (error) => warn(`The embedded broker could not accept a client (${error.message}).`));
    return (server.address() as AddressInfo).port;
  }

  async function close(sayGoodbye?: () => Promise<void>): Promise<void> {
    for (const server of servers) server.close();
    await sayGoodbye?.();
    for (const socket of sockets) socket.destroy();
  }

  function openTls(tls: ListenTls): Promise<number> {
    return open(tlsServer(tls, mistakes, accept), mqtt.host, tls.port).catch((error) => {
      throw new UserError(
        `The broker cannot take TLS on ${mqtt.host}, port ${tls.port} (${error.code}); check mqtt.host and mqtt.listenTls.port.`,
      );
    });
  }

  const plain = createServer((socket) => {
    const address = peerOf(socket);
    socket.once('data', (start: Buffer) => start[0] === TLS_HANDSHAKE && mistakes.unexpectedTls(address));
    accept(socket);
  });
  try {
    const port = await open(plain, plainHost(mqtt), mqtt.port);
    return { port, tlsPort: mqtt.listenTls && (await openTls(mqtt.listenTls)), close };
  } catch (error) {
    await close();
    throw error;
  }
}
