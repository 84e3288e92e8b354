import { distanceTopic } from '@tagrange/contract';
import { isIgnored } from '@tagrange/settings';
import type { Topic } from '@tagrange/store';
import { daysAgoMs } from './cutoff';
import type { SchedulerParts } from './parts';
import { repeat, untilAborted } from './repeat';

const POLL_MS = 100;
const PAGE_TOPICS = 250;

/** Keeps the retained distances equal to the stored ones, whichever process wrote those. */
export function publishEstimates(
  { site, store, publisher, logger }: SchedulerParts,
  signal: AbortSignal,
): Promise<void> {
  const { outbox } = store;
  let restore: { afterLinkId: number } | undefined;
  let { ignoredTags } = site.settings;
  publisher.onConnect(() => {
    restore = { afterLinkId: 0 };
  });

  /** False if the broker went away first. */
  async function send(topics: Topic[]): Promise<boolean> {
    if (signal.aborted) return false;
    for (const topic of topics) {
      const estimate = isIgnored(site.settings, topic.epc) ? null : topic.estimate;
      publisher.retain(distanceTopic(topic), estimate && JSON.stringify(estimate));
    }
    await untilAborted(publisher.flush(), signal);
    return publisher.isConnected() && !signal.aborted;
  }

  async function restorePage(expiredBeforeMs: number): Promise<void> {
    const pass = restore;
    if (!pass) return;
    const topics = await outbox.retained(pass.afterLinkId, expiredBeforeMs, PAGE_TOPICS);
    if (topics.length === 0 && restore === pass) restore = undefined;
    else if (topics.length > 0 && (await send(topics))) pass.afterLinkId = topics[topics.length - 1].linkId;
  }

  return repeat({ name: 'Publishing estimates', everyMs: POLL_MS, logger, signal }, async () => {
    // Meanwhile the changes wait in the database, each link's newest only.
    if (!publisher.isConnected()) return false;
    if (ignoredTags !== site.settings.ignoredTags) restore = { afterLinkId: 0 };
    ignoredTags = site.settings.ignoredTags;
    const expiredBeforeMs = daysAgoMs(site.now(), site.settings.retention.topicsDays);
    await restorePage(expiredBeforeMs);
    const topics = await outbox.waiting(expiredBeforeMs, PAGE_TOPICS);
    if (topics.length > 0 && (await send(topics))) await outbox.markPublished(topics);
    return topics.length === PAGE_TOPICS || restore !== undefined;
  });
}
