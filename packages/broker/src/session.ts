import type { Logger } from '@tagrange/contract';
import type { MqttClient } from 'mqtt';
import type { Address } from './address';
import { type Connection, stayConnected } from './connection';
import { type Dialled, RefusedError } from './dial';
import type { LimitedSocket } from './limited-socket';
import type { Sink } from './sink';

/** A broker keeps a stopped site's messages for a week, as far as its own queue limit allows. */
const SESSION_EXPIRY_S = 7 * 86_400;
/** Mosquitto's default of 20 unacknowledged messages would cap a commit at 20. This is the most that MQTT allows. */
const IN_FLIGHT_MESSAGES = 65_535;
const NOT_YET = new Error('Acknowledged after the commit.');
const PUBACK = 0x40;

export interface SessionOptions {
  clientId: string;
  maxPayloadBytes: number;
  sink: Sink;
  /** Runs on each connection, to subscribe or unsubscribe. */
  onConnect(subscriptions: Subscriptions): Promise<void>;
}

export interface Subscriptions {
  canShare: boolean;
  /** Whether the broker still had the session. */
  wasKept: boolean;
  add(filters: string[]): Promise<void>;
  remove(filters: string[]): Promise<void>;
}

/**
 * MQTT.js handles no further packet until `handleMessage` calls back, and acknowledges when it does, which allows
 * one message a commit. An error makes it go on without acknowledging, and the PUBACK is written here later: to
 * the socket that brought the message, since on another connection its number would mean something else.
 */
function acknowledgeLater(client: MqttClient, socket: LimitedSocket, sink: Sink): void {
  client.handleMessage = ({ topic, payload, qos, messageId = 0 }, next): void => {
    if (sink.isJammed()) socket.destroy();
    if (socket.destroyed) return;
    sink.take({
      topic,
      payload: payload as Buffer,
      acknowledge(): void {
        if (qos === 0 || !socket.writable) return;
        if (!socket.writableCorked) {
          socket.cork();
          process.nextTick(() => socket.uncork());
          // Behind a long backlog, the answer to a ping would come too late. This traffic shows life just as well.
          client.reschedulePing();
        }
        socket.write(Buffer.from([PUBACK, 2, messageId >> 8, messageId & 0xff]));
      },
    });
    const room = sink.room();
    if (room) socket.holdUntil(room);
    next(NOT_YET);
  };
}

function subscriptionsOf({ client, greeting }: Dialled, { label }: Address, log: Logger): Subscriptions {
  return {
    canShare: client.options.protocolVersion === 5 && greeting.properties?.sharedSubscriptionAvailable !== false,
    wasKept: greeting.sessionPresent,
    async add(filters: string[]): Promise<void> {
      // rh 1: a kept session is not sent a reader's retained message again.
      const grants = await client.subscribeAsync(filters, { qos: 1, rh: 1 }).catch((error) => {
        if (!error.packet) throw error;
        throw new RefusedError(`The broker at ${label} must let this login subscribe to ${filters.join(', ')}.`);
      });
      if (grants.some(({ qos }) => qos === 0)) log.warn(`${label} grants only QoS 0, so an outage will lose reads.`);
    },
    async remove(filters: string[]): Promise<void> {
      if (filters.length > 0) await client.unsubscribeAsync(filters);
    },
  };
}

/** A persistent QoS 1 session at an outside broker. What the sink has not acknowledged is sent again. */
export function openSession(address: Address, options: SessionOptions, log: Logger): Promise<Connection> {
  const { clientId, maxPayloadBytes, sink, onConnect } = options;
  return stayConnected(
    address,
    {
      purpose: 'Ingest',
      clientId,
      maxPayloadBytes,
      clean: false,
      resubscribe: false,
      properties: { sessionExpiryInterval: SESSION_EXPIRY_S, receiveMaximum: IN_FLIGHT_MESSAGES },
      prepare: (client, socket) => acknowledgeLater(client, socket, sink),
      onConnect: (dialled) => onConnect(subscriptionsOf(dialled, address, log)),
    },
    log,
  );
}
