import { randomBytes } from 'node:crypto';
import { connect as connectTcp, isIP, type Socket } from 'node:net';
import { connect as connectTls } from 'node:tls';
import { UserError } from '@tagrange/contract';
import type { Settings } from '@tagrange/settings';
import { type IClientOptions, type IConnackPacket, MqttClient } from 'mqtt';
import { type Address, parseAddress } from './address';
import { LimitedSocket } from './limited-socket';
import { OWN_CLIENT_PREFIX } from './rights';

/** The broker answered, and trying again will not help until a setting changes. */
export class RefusedError extends UserError {}

const CONNECT_TIMEOUT_MS = 10_000;
/** A cut cable is noticed within one and a half times this. */
const KEEPALIVE_S = 10;
const DEFAULT_PAYLOAD_BYTES = 65_536;
/** CONNACK's "bad user name or password" and "not authorised", in MQTT 3.1.1 and then in 5. */
const LOGIN_CODES: unknown[] = [4, 5, 134, 135];
const UNREACHABLE = /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|EHOSTUNREACH|ENETUNREACH|ETIMEDOUT)$/;

export interface DialOptions extends IClientOptions {
  maxPayloadBytes?: number;
  /** Runs before the first packet arrives: a kept session's messages follow the greeting at once. */
  prepare?: (client: MqttClient, socket: LimitedSocket) => void;
  signal?: AbortSignal;
}

export interface Dialled {
  client: MqttClient;
  greeting: IConnackPacket;
}

type Fault = Error & { code?: string | number };

function openSocket({ host, port, tls }: Address): Socket {
  if (!tls) return connectTcp({ host, port });
  return connectTls({ host, port, secureContext: tls, servername: isIP(host) ? undefined : host });
}

function attempt(address: Address, { maxPayloadBytes, prepare, signal, ...options }: DialOptions): Promise<Dialled> {
  signal?.throwIfAborted();
  const socket = new LimitedSocket(openSocket(address), maxPayloadBytes ?? DEFAULT_PAYLOAD_BYTES);
  const client = new MqttClient(() => socket, {
    clientId: OWN_CLIENT_PREFIX + randomBytes(5).toString('hex'),
    username: address.username,
    password: address.password,
    keepalive: KEEPALIVE_S,
    connectTimeout: CONNECT_TIMEOUT_MS,
    reconnectPeriod: 0,
    // The cache holds 65,536 small buffers, and saves nothing measurable.
    writeCache: false,
    ...options,
  });
  prepare?.(client, socket);
  const abort = (): void => void socket.destroy();
  signal?.addEventListener('abort', abort);
  return new Promise<Dialled>((resolve, reject) => {
    client.once('connect', (greeting) => resolve({ client, greeting }));
    client.once('close', () => reject(new Error('it closed the connection')));
    client.on('error', (error) => {
      reject(error);
      socket.destroy();
    });
  }).finally(() => signal?.removeEventListener('abort', abort));
}

function explain({ label, username }: Address, { code, message }: Fault): UserError {
  if (LOGIN_CODES.includes(code)) {
    const complaint = username ? 'refused the login; check' : 'needs a login; set';
    return new RefusedError(`The broker at ${label} ${complaint} mqtt.username and mqtt.password.`);
  }
  if (/CERT|UNABLE_TO_VERIFY|^ERR_(SSL|TLS)/.test(String(code))) {
    return new RefusedError(`TLS with the broker at ${label} failed (${code}); check the URL and mqtt.tls.`);
  }
  return new UserError(`Cannot reach the broker at ${label} (${typeof code === 'string' ? code : message}).`);
}

/** One connection, in MQTT 5 if the broker speaks it, unless a version is given. It does not reconnect. */
export async function dial(address: Address, options: DialOptions = {}): Promise<Dialled> {
  try {
    return await attempt(address, { ...options, protocolVersion: options.protocolVersion ?? 5 });
  } catch (error) {
    const failure = explain(address, error as Fault);
    // Older brokers refuse version 5 in several ways, and some just hang up.
    const isFinal = failure instanceof RefusedError || UNREACHABLE.test(String((error as Fault).code));
    if (isFinal || options.protocolVersion) throw failure;
    return dial(address, { ...options, protocolVersion: 4 });
  }
}

/** A client for a short job, such as a replay. Listen for its `close` event: it does not reconnect. */
export async function connectOnce(url: string, mqtt: Settings['mqtt']): Promise<MqttClient> {
  return (await dial(parseAddress(url, mqtt))).client;
}
