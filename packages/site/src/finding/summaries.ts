import { setImmediate } from 'node:timers/promises';
import type { TagSummary } from '@tagrange/contract';
import { decodeGs1, kindOf } from '@tagrange/ranging';
import { isIgnored, type Settings, tagName } from '@tagrange/settings';
import type { HeardTag, LinkFilter } from '@tagrange/store';
import { type Context, staleBeforeMs } from '../context';
import { isScheduled } from '../keeping-up/presence';

const TAGS_A_QUERY = 2500;
/** Of a site with more tags than this, a list holds those that were heard last. A search finds the rest. */
export const MAX_LISTED_TAGS = 100_000;

/** Nobody knows whether a tag that has not been heard for this long is still moving. */
const MOVING_FOR_MS = 15_000;

type Identity = Pick<TagSummary, 'kind' | 'gs1'>;

const identities = new WeakMap<Settings['kinds'], Map<string, Identity>>();

/** Remembered, because decoding costs more than all the rest of a summary. */
function identityOf(epc: string, { kinds }: Settings): Identity {
  const known = identities.get(kinds) ?? new Map<string, Identity>();
  identities.set(kinds, known);
  if (known.size > 2 * MAX_LISTED_TAGS) known.clear();
  const identity = known.get(epc) ?? { kind: kindOf(epc, kinds), gs1: decodeGs1(epc) };
  known.set(epc, identity);
  return identity;
}

function lastHeard(tags: HeardTag[]): HeardTag[] {
  return tags.length > MAX_LISTED_TAGS ? tags.sort((a, b) => b.heardMs - a.heardMs).slice(0, MAX_LISTED_TAGS) : tags;
}

async function heardTags({ store }: Context, filter: LinkFilter): Promise<HeardTag[]> {
  let tags: HeardTag[] = [];
  for (let after = ''; ; ) {
    const some = await store.places.tags({ after, limit: TAGS_A_QUERY }, filter);
    tags.push(...some);
    if (some.length < TAGS_A_QUERY) return lastHeard(tags);
    if (tags.length > 2 * MAX_LISTED_TAGS) tags = lastHeard(tags);
    after = some[some.length - 1].epc;
    // SQLite's promises never reach the event loop, which also takes in reads.
    await setImmediate();
  }
}

/** A summary of each heard tag that matches the filter, and of each of `listed` that has not been heard. */
export async function summaries(
  context: Context,
  filter: LinkFilter,
  listed: readonly string[],
): Promise<TagSummary[]> {
  const { settings } = context;
  const tags = await heardTags(context, filter);
  const hasEvents = await isScheduled(context);
  const staleMs = staleBeforeMs(context);
  const movingSinceMs = context.now() - MOVING_FOR_MS;
  const zones = new Set(settings.zones.map(({ name }) => name));
  const ifDrawn = (zone: string | null | undefined): string | null => (zone != null && zones.has(zone) ? zone : null);

  function summaryOf(epc: string, tag?: HeardTag): TagSummary {
    const stale = !tag || tag.heardMs < staleMs;
    // Without a scheduler there are no events to agree with, and the position alone decides.
    const zone = ifDrawn(hasEvents ? tag?.zone : stale ? null : tag?.likelyZone);
    const { kind, gs1 } = identityOf(epc, settings);
    return {
      epc,
      name: tagName(settings, epc),
      kind,
      gs1,
      ignored: isIgnored(settings, epc),
      zone,
      likelyZone: zone === null ? ifDrawn(tag?.likelyZone) : null,
      positionM: tag?.positionM ?? null,
      radius95M: tag?.radius95M ?? null,
      moving: !stale && tag.moving && tag.heardMs >= movingSinceMs,
      nearest: tag?.nearest ?? null,
      lastSeenAt: tag ? new Date(tag.heardMs).toISOString() : null,
      stale,
    };
  }

  // In a list that was cut short, a missing tag may well have been heard.
  const unheard = new Set(tags.length < MAX_LISTED_TAGS ? listed : []);
  for (const { epc } of tags) unheard.delete(epc);
  return [...tags.map((tag) => summaryOf(tag.epc, tag)), ...[...unheard].map((epc) => summaryOf(epc))];
}
