import { randomBytes } from 'node:crypto';
import { type Address, embeddedAddress, parseAddress, startEmbeddedBroker } from '@tagrange/broker';
import type { Logger } from '@tagrange/contract';
import type { Settings } from '@tagrange/settings';
import type { Store } from '@tagrange/store';
import { Inbox } from './inbox';
import { startMembership } from './membership';
import { readFilters } from './routes';
import { storeWriter } from './writer';

const LINGER_MS = 1000;
const PATIENCE_MS = 5000;

export interface IngestParts {
  store: Store;
  settings: Settings;
  log: Logger;
  /** Split the feed with other processes, unless `mqtt.shared` says otherwise. */
  shared: boolean;
  nowMs: () => number;
}

export interface Ingest {
  /** With the port that the embedded broker really got. */
  address: Address;
  /** Subscribed, and able to store. */
  isReady(): boolean;
  /** Stores and acknowledges what has arrived, and takes no more. The embedded broker goes on serving. */
  drain(): Promise<void>;
  stop(): Promise<void>;
}

function serviceSecret(store: Store): Promise<string> {
  return store.keyValues.setIfAbsent('mqtt-service-secret', randomBytes(24).toString('hex'));
}

/** The outside broker, or else the embedded one that an ingest process on this database runs. */
export async function brokerAddress({ mqtt }: Settings, store: Store): Promise<Address> {
  return mqtt.url === undefined ? embeddedAddress(mqtt, await serviceSecret(store)) : parseAddress(mqtt.url, mqtt);
}

async function openFeed({ store, settings, log, shared }: IngestParts, sink: Inbox): Promise<Omit<Ingest, 'drain'>> {
  const address = await brokerAddress(settings, store);
  if (settings.mqtt.url !== undefined) {
    const parts = { address, store, settings, sink, log, shared: settings.mqtt.shared ?? shared };
    return { address, ...(await startMembership(parts)) };
  }
  const secret = await serviceSecret(store);
  const { port, stop } = await startEmbeddedBroker({ settings, serviceSecret: secret, sink, log });
  return { address: embeddedAddress({ ...settings.mqtt, port }, secret), isReady: () => true, stop };
}

/** Takes reads from MQTT into the store. A message is acknowledged only after its reads are committed. */
export async function startIngest(parts: IngestParts): Promise<Ingest> {
  const writer = storeWriter(parts);
  const inbox = new Inbox(readFilters(parts.settings), writer, parts.nowMs);
  const feed = await openFeed(parts, inbox);
  let draining: Promise<void> | undefined;

  function drain(): Promise<void> {
    draining ??= inbox.drain(LINGER_MS, PATIENCE_MS).then((isEmpty) => {
      if (!isEmpty) parts.log.warn('Some messages could not be stored. They stay unacknowledged, to be sent again.');
    });
    return draining;
  }

  return {
    address: feed.address,
    isReady: () => !draining && feed.isReady() && !writer.isFailing(),
    drain,
    stop: () => drain().then(feed.stop),
  };
}
