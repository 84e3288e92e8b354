import { createHash } from 'node:crypto';
import { siteEventOf } from '@tagrange/site';
import type { SchedulerParts } from '../parts';
import { pause, repeat } from '../repeat';
import { postSigned, type Webhook } from './signed-post';

/** Under this, then a digest of a webhook's address: the id of the last event that it has taken. */
const KEY = 'webhook/';
const POLL_MS = 250;
const PAGE_EVENTS = 100;
const RETRY_MS = { first: 1000, most: 300_000 };

/** The rest of an address is often a secret. */
const keyOf = ({ url }: Webhook): string => KEY + createHash('sha256').update(url).digest('hex').slice(0, 16);

function postTo(webhook: Webhook, { site, store, logger }: SchedulerParts, signal: AbortSignal): Promise<void> {
  const key = keyOf(webhook);
  const { host } = new URL(webhook.url);
  let takenId: number | undefined;
  let failures = 0;

  async function backOff(fault: string): Promise<void> {
    const waitMs = Math.min(RETRY_MS.most, RETRY_MS.first * 2 ** failures++);
    const message = `The webhook at ${host} does not take events (${fault}). Check the receiver. The events wait, and will be sent in order.`;
    if (failures === 1) logger.warn(message);
    await store.health.reportProblem({ kind: 'webhook', subject: key, message, forMs: waitMs + 60_000 }, site.now());
    await pause(waitMs, signal);
  }

  async function advanceTo(id: number): Promise<void> {
    if (id === takenId) return;
    takenId = id;
    await store.keyValues.set(key, String(id));
  }

  return repeat({ name: `Posting events to ${host}`, everyMs: POLL_MS, logger, signal }, async () => {
    // A new webhook begins with what happens from now on.
    takenId ??= Number(await store.keyValues.setIfAbsent(key, String(await store.events.newestId())));
    const waiting = await store.events.after(takenId, PAGE_EVENTS);
    for (const event of waiting.filter(({ event }) => webhook.events?.includes(event) ?? true)) {
      if (signal.aborted) return false;
      const fault = await postSigned(webhook, siteEventOf(event, site.settings), site.now(), signal);
      if (fault !== null) return signal.aborted ? false : backOff(fault);
      await advanceTo(event.id);
      if (failures > 0) logger.info(`The webhook at ${host} takes events again.`);
      failures = 0;
      await store.health.resolveProblem('webhook', key);
    }
    await advanceTo(waiting.at(-1)?.id ?? takenId);
    return waiting.length === PAGE_EVENTS;
  });
}

/** Posts each event to each webhook, in order and at least once. One that is away holds up no other. */
export async function postWebhooks(parts: SchedulerParts, signal: AbortSignal): Promise<void> {
  await Promise.all(parts.site.settings.webhooks.map((webhook) => postTo(webhook, parts, signal)));
}
