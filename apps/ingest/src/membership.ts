/**
 * Which sessions an ingest process holds at an outside broker.
 *
 * A client id belongs to the database, and a lock says which process is using it. A process takes the first free id,
 * so a restart finds its session again with no flag. A broker keeps a dead member's unacknowledged messages, and goes
 * on dealing it a share of new ones, so the living members adopt its session, empty it, and take it out of the group.
 */
import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  type Address,
  type Connection,
  occasionally,
  openSession,
  type Sink,
  type Subscriptions,
} from '@tagrange/broker';
import { type Logger, messageOf } from '@tagrange/contract';
import type { Settings } from '@tagrange/settings';
import type { Store } from '@tagrange/store';

/** Under this prefix and a client id, the database notes the filters that the session may be subscribed to. */
const SESSION_KEY = 'mqtt-session/';
const PATROL_MS = 500;
/** MQTT has no way to ask whether a session is empty. One that is let go early keeps the rest for its next holder. */
const EMPTY_AFTER_PATROLS = 6;

export interface MembershipParts {
  address: Address;
  store: Store;
  settings: Settings;
  sink: Sink;
  /** Split the feed with other processes. */
  shared: boolean;
  /** Told why the topics could not be changed. It is tried again. */
  onRefusal(reason: string): void;
  log: Logger;
}

type Lock = NonNullable<Awaited<ReturnType<Store['tryLock']>>>;

interface Held {
  clientId: string;
  lock: Lock;
  connection: Connection;
  /** For how many patrols it has been connected with nothing to do. Each call is one patrol. */
  countQuiet(): number;
  /** Subscribes anew if the sink's filters have changed. */
  followFilters?(): Promise<void>;
}

async function notedFilters(store: Store, clientId: string): Promise<string[]> {
  return JSON.parse((await store.keyValues.get(SESSION_KEY + clientId)) ?? '[]');
}

async function hold(
  { address, settings, sink, log }: MembershipParts,
  { clientId, lock }: Pick<Held, 'clientId' | 'lock'>,
  onConnect: (subscriptions: Subscriptions) => Promise<void>,
): Promise<Held> {
  let unacknowledged = 0;
  let quiet = 0;
  const watched: Sink = {
    filters: sink.filters,
    room: () => sink.room(),
    isJammed: () => sink.isJammed(),
    take({ topic, payload, acknowledge }): void {
      unacknowledged++;
      quiet = 0;
      const settle = (): void => {
        unacknowledged--;
        acknowledge();
      };
      sink.take({ topic, payload, acknowledge: settle });
    },
  };
  const options = { clientId, maxPayloadBytes: settings.limits.messageBytes, sink: watched, onConnect };
  const connection = await openSession(address, options, log).catch(async (error) => {
    await lock.release();
    throw error;
  });
  const countQuiet = (): number => {
    quiet = connection.isReady() && unacknowledged === 0 ? quiet + 1 : 0;
    return quiet;
  };
  return { clientId, lock, connection, countQuiet };
}

async function letGo({ connection, lock }: Held): Promise<void> {
  await connection.stop();
  await lock.release();
}

async function claimId(store: Store, siteId: string): Promise<Pick<Held, 'clientId' | 'lock'>> {
  for (let member = 1; ; member++) {
    const clientId = member === 1 ? siteId : `${siteId}-${member}`;
    const lock = await store.tryLock(SESSION_KEY + clientId);
    if (lock) return { clientId, lock };
  }
}

async function join(parts: MembershipParts, siteId: string): Promise<Held> {
  const { store, sink, shared, log } = parts;
  const claim = await claimId(store, siteId);
  const key = SESSION_KEY + claim.clientId;
  let noted = await notedFilters(store, claim.clientId);
  const remember = async (filters: string[]): Promise<void> => {
    if (String(filters) !== String(noted)) await store.keyValues.set(key, JSON.stringify(filters));
    noted = filters;
  };
  let last: { subscriptions: Subscriptions; filters: string } | undefined;
  async function subscribe(subscriptions: Subscriptions): Promise<void> {
    const { canShare, add, remove } = subscriptions;
    const filters = JSON.stringify(sink.filters);
    if (shared && !canShare)
      log.warn('The broker has no shared subscriptions, so each ingest process gets every read.');
    const wanted = sink.filters.map((filter) => (shared && canShare ? `$share/${siteId}/${filter}` : filter));
    const outdated = noted.filter((filter) => !wanted.includes(filter));
    // In this order, a crash at any step leaves no subscription unnoted, and no moment without one.
    await remember([...wanted, ...outdated]);
    await add(wanted);
    await remove(outdated);
    await remember(wanted);
    last = { subscriptions, filters };
  }
  const held = await hold(parts, claim, subscribe);
  async function followFilters(): Promise<void> {
    if (last && last.filters !== JSON.stringify(sink.filters)) await subscribe(last.subscriptions);
  }
  return { ...held, followFilters };
}

/** Members form a ring, and each looks only as far as the next living one, since trying a lock costs a connection. */
async function adoptOrphans(parts: MembershipParts, own: Held, adopted: Set<Held>): Promise<void> {
  const { store, log } = parts;
  const ids = (await store.keyValues.list(SESSION_KEY)).map(({ key }) => key.slice(SESSION_KEY.length));
  const ownIndex = ids.indexOf(own.clientId);
  for (const clientId of [...ids.slice(ownIndex + 1), ...ids.slice(0, ownIndex)]) {
    if ([own, ...adopted].some((held) => held.clientId === clientId)) continue;
    const lock = await store.tryLock(SESSION_KEY + clientId);
    if (!lock) return;
    log.info(`Ingest: collecting the messages of ${clientId}, which has stopped.`);
    adopted.add(
      await hold(parts, { clientId, lock }, async ({ remove }) => remove(await notedFilters(store, clientId))),
    );
  }
}

async function retireEmpty(store: Store, adopted: Set<Held>): Promise<void> {
  for (const held of adopted) {
    if (held.lock.isHeld()) {
      if (held.countQuiet() < EMPTY_AFTER_PATROLS) continue;
      await store.keyValues.delete(SESSION_KEY + held.clientId);
    }
    adopted.delete(held);
    await letGo(held);
  }
}

/** A restarted PostgreSQL forgets its locks, and another member may have adopted this session since. */
async function keepOwn(parts: MembershipParts, siteId: string, own: Held): Promise<Held> {
  if (own.lock.isHeld()) return own;
  const lock = await parts.store.tryLock(SESSION_KEY + own.clientId);
  if (lock && (await notedFilters(parts.store, own.clientId)).length > 0) return { ...own, lock };
  await lock?.release();
  await letGo(own);
  return join(parts, siteId);
}

/** Subscribes under a client id of the database's, and looks after the sessions of members that have stopped. */
export async function startMembership(parts: MembershipParts): Promise<Connection> {
  const { store, settings, log } = parts;
  // With a member's number, this stays within the 23 characters that every broker must accept.
  const siteId =
    settings.mqtt.clientId ??
    (await store.keyValues.setIfAbsent('mqtt-client-id', `tagrange-${randomBytes(5).toString('hex')}`));
  let own = await join(parts, siteId);
  const adopted = new Set<Held>();
  const warn = occasionally(log.warn);
  let isStopping = false;

  async function patrol(): Promise<void> {
    while (!isStopping) {
      try {
        await retireEmpty(store, adopted);
        own = await keepOwn(parts, siteId, own);
        if (own.connection.isReady()) await adoptOrphans(parts, own, adopted);
      } catch (error) {
        warn(`Ingest: cannot check on the other ingest processes (${messageOf(error)}).`);
      }
      if (own.connection.isReady()) await own.followFilters?.().catch((error) => parts.onRefusal(messageOf(error)));
      await sleep(PATROL_MS);
    }
  }
  const patrolling = patrol();

  return {
    isReady: () => own.connection.isReady(),
    async stop(): Promise<void> {
      isStopping = true;
      await patrolling;
      await Promise.all([own, ...adopted].map(letGo));
    },
  };
}
