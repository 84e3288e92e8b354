import { setTimeout as sleep } from 'node:timers/promises';
import { occasionally } from '@tagrange/broker';
import { messageOf } from '@tagrange/contract';
import { connectReader, type Target } from '@tagrange/llrp';
import { type Settings, splitAddress } from '@tagrange/settings';
import type { Lock } from '@tagrange/store';
import { Relay, type RelayParts } from './relay';

const PATROL_MS = 500;

interface ReadersParts extends RelayParts {
  site: { readonly settings: Settings };
  /** A reader takes one client, so of the processes on a database only the one with this lock connects. */
  claim(): Promise<Lock | null>;
}

export function targetsOf({ readers }: Settings): Target[] {
  return readers.flatMap(({ name, llrp, ports, powerDbm, antennas }) => {
    const address = llrp === undefined ? undefined : splitAddress(llrp);
    const powered = antennas.flatMap(({ port, powerDbm }) => (powerDbm === undefined ? [] : { port, powerDbm }));
    return address ? { name, ...address, ports, powerDbm, antennas: powered } : [];
  });
}

/** Keeps one connection to each LLRP reader in the settings, as they change. */
export function startReaders(parts: ReadersParts): { stop(): Promise<void> } {
  /** By target, so that a reader is reconnected only for a change that concerns it. */
  const stops = new Map<string, () => Promise<void>>();
  const stopping = new AbortController();
  const warn = occasionally(parts.log.warn);
  let lock: Lock | null = null;

  async function connectOnly(targets: Target[]): Promise<void> {
    const wanted = new Map(targets.map((target) => [JSON.stringify(target), target]));
    const outdated = [...stops].filter(([key]) => !wanted.has(key));
    await Promise.all(outdated.map(([key, stop]) => stop().then(() => stops.delete(key))));
    for (const [key, target] of wanted) {
      if (stops.has(key)) continue;
      const relay = new Relay(target.name, parts.site.settings.limits.messageBytes, parts);
      const connection = connectReader(target, relay);
      stops.set(key, () => connection.stop().then(() => relay.stop()));
    }
  }

  async function reconcile(): Promise<void> {
    const targets = targetsOf(parts.site.settings);
    // While the database is away this throws, and the connections stay: nobody else can take the lock either.
    if (targets.length > 0 && !lock?.isHeld()) lock = await parts.claim();
    await connectOnly(lock ? targets : []);
  }

  async function patrol(): Promise<void> {
    const { signal } = stopping;
    while (!signal.aborted) {
      await reconcile().catch((error) =>
        warn(`Ingest: cannot tell which process connects to the readers (${messageOf(error)}).`),
      );
      await sleep(PATROL_MS, undefined, { signal }).catch(() => {});
    }
    await connectOnly([]);
    await lock?.release();
  }
  const patrolling = patrol();

  return {
    stop(): Promise<void> {
      stopping.abort();
      return patrolling;
    },
  };
}
