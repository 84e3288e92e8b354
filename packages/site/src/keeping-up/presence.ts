import { PROCESS_KEYS } from '@tagrange/store';
import type { Context } from '../context';

const PREFIX = `${PROCESS_KEYS}scheduler/`;
/** A scheduler that has not reported for this long is taken for dead. */
const SILENCE_MS = 8000;

interface Presence {
  atMs: number;
  nextRefitMs: number | null;
}

async function reports({ store, now, schedulers }: Context): Promise<(Presence & { key: string; alive: boolean })[]> {
  return (await store.keyValues.list(PREFIX)).map(({ key, value }) => {
    const presence: Presence = JSON.parse(value);
    return { ...presence, key, alive: schedulers.has(key) || Math.abs(now() - presence.atMs) < SILENCE_MS };
  });
}

export async function runningSchedulers(context: Context): Promise<Presence[]> {
  return (await reports(context)).filter(({ alive }) => alive);
}

export async function isScheduled(context: Context): Promise<boolean> {
  return context.schedulers.size > 0 || (await runningSchedulers(context)).length > 0;
}

/** Says that a scheduler runs, and forgets those that no longer do. */
export async function reportPresence(context: Context, id: string, nextRefitMs: number | null): Promise<void> {
  const { store, now } = context;
  await store.keyValues.set(PREFIX + id, JSON.stringify({ atMs: now(), nextRefitMs } satisfies Presence));
  context.schedulers.add(PREFIX + id);
  for (const { key, alive } of await reports(context)) if (!alive) await store.keyValues.delete(key);
}

export function withdrawPresence({ store, schedulers }: Context, id: string): Promise<void> {
  schedulers.delete(PREFIX + id);
  return store.keyValues.delete(PREFIX + id);
}
