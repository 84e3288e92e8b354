import { randomBytes } from 'node:crypto';
import { type Address, covers, embeddedAddress, parseAddress, startEmbeddedBroker } from '@tagrange/broker';
import type { Logger } from '@tagrange/contract';
import type { Settings } from '@tagrange/settings';
import type { Store } from '@tagrange/store';
import { afterStoring } from './after-storing';
import { BRIEFLY_MS, Journal } from './health/journal';
import { Inbox } from './inbox';
import { startReaders } from './llrp/readers';
import { startMembership } from './membership';
import { readFilters } from './routes';
import { storeWriter } from './writer';

const LINGER_MS = 1000;
const PATIENCE_MS = 5000;
const WATCH_MS = 500;
/** About 90,000 reads. */
const LLRP_WAITING_BYTES = 16 * 2 ** 20;

export interface IngestParts {
  store: Store;
  /** Read at each use, so a getter lets readers and their topics change while ingest runs. */
  readonly settings: Settings;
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

type Feed = Omit<Ingest, 'drain'>;

async function openFeed({ store, settings, log, shared }: IngestParts, sink: Inbox, journal: Journal): Promise<Feed> {
  const address = await brokerAddress(settings, store);
  if (settings.mqtt.url !== undefined) {
    const onRefusal = (message: string): void =>
      journal.report({ kind: 'topic-refused', subject: address.label, message, forMs: BRIEFLY_MS });
    const parts = { address, store, settings, sink, log, onRefusal, shared: settings.mqtt.shared ?? shared };
    return { address, ...(await startMembership(parts)) };
  }
  const secret = await serviceSecret(store);
  const { port, tlsPort, stop } = await startEmbeddedBroker({
    settings,
    serviceSecret: secret,
    sink,
    problems: journal,
    log,
  });
  if (tlsPort) log.info(`The embedded broker takes TLS on port ${tlsPort}.`);
  return { address: embeddedAddress({ ...settings.mqtt, port }, secret), isReady: () => true, stop };
}

/** Makes the function that keeps the inbox's topics up with the settings, and says when the broker is away. */
function feedWatcher(parts: IngestParts, inbox: Inbox, feed: Feed, journal: Journal): () => void {
  const { label } = feed.address;
  let { settings } = parts;
  return (): void => {
    if (feed.isReady()) journal.resolve('broker-away', () => true);
    else {
      const message = `tagrange is not connected to the broker at ${label}, so no read arrives over MQTT. Check that the broker runs, and mqtt.url and the login.`;
      journal.report({ kind: 'broker-away', subject: label, message, forMs: BRIEFLY_MS });
    }
    if (settings === parts.settings) return;
    settings = parts.settings;
    // The broker and the sessions hold this very list.
    inbox.filters.splice(0, Infinity, ...readFilters(settings));
    journal.resolve('unread-topic', (topic) => inbox.filters.some((filter) => covers(filter, topic)));
  };
}

/** An LLRP reader cannot be slowed down, so it has room of its own, which a flood over MQTT does not use up. */
function senderInto(inbox: Inbox): (topic: string, text: string) => boolean {
  let waitingBytes = 0;
  return (topic, text): boolean => {
    if (waitingBytes >= LLRP_WAITING_BYTES) return false;
    const payload = Buffer.from(text);
    waitingBytes += payload.length;
    function acknowledge(): void {
      waitingBytes -= payload.length;
    }
    inbox.take({ topic, payload, acknowledge });
    return true;
  };
}

/** Takes reads from MQTT and LLRP into the store. A message is acknowledged only after its reads are committed. */
export async function startIngest(parts: IngestParts): Promise<Ingest> {
  const { store, log } = parts;
  const journal = new Journal(parts);
  const writer = storeWriter(parts, afterStoring(parts, journal));
  const inbox = new Inbox(readFilters(parts.settings), writer, parts.nowMs);
  const feed = await openFeed(parts, inbox, journal);
  const watch = setInterval(feedWatcher(parts, inbox, feed, journal), WATCH_MS);
  const readers = startReaders({ site: parts, log, claim: () => store.tryLock('llrp'), send: senderInto(inbox) });
  let draining: Promise<void> | undefined;

  async function drain(): Promise<void> {
    clearInterval(watch);
    await readers.stop();
    const isEmpty = await inbox.drain(LINGER_MS, PATIENCE_MS);
    if (!isEmpty) log.warn('Some messages could not be stored. Those from MQTT stay unacknowledged, to be sent again.');
    await journal.stop();
  }
  function drainOnce(): Promise<void> {
    draining ??= drain();
    return draining;
  }

  return {
    address: feed.address,
    isReady: () => !draining && feed.isReady() && !writer.isFailing(),
    drain: drainOnce,
    stop: () => drainOnce().then(feed.stop),
  };
}
