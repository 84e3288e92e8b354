import {
  type Antenna,
  type MapTag,
  type NearbyTag,
  type Page,
  type PageRequest,
  type Progress,
  type TagChanges,
  type TagCounts,
  type TagOrder,
  type TagSummary,
  UserError,
} from '@tagrange/contract';
import { isIgnored, type Settings, tagName } from '@tagrange/settings';
import { searchFor, unlessIgnored } from '../answering/estimates';
import { type Feed, polledFeed } from '../answering/feed';
import type { Positions } from '../answering/positions';
import type { Context } from '../context';
import { catchUp } from '../keeping-up/catch-up';
import { isScheduled } from '../keeping-up/presence';
import { type Census, changesBetween } from './changes';
import { type Placing, placingOf } from './placing';
import { chosen, counted, sorted, type TagFilter } from './search';
import { MAX_LISTED_TAGS, summaries } from './summaries';

export interface TagQuery extends TagFilter, PageRequest {
  /** By name, if absent. */
  sort?: TagOrder;
  descending?: boolean;
}

/** Which tags there are, and where. Answers come from the stored places, and may be a second or two old. */
export interface Finding {
  list(query?: TagQuery): Promise<Page<TagSummary>>;
  /** Undefined for a tag that has been neither heard, named nor ignored. */
  summary(epc: string): Promise<TagSummary | undefined>;
  counts(): Promise<TagCounts>;
  /** The tags that have a place, of those that the search finds. */
  map(search?: string): Promise<MapTag[]>;
  /** The tags that answer most strongly at this moment, as one does that is held to an antenna. */
  nearby(antenna?: Partial<Antenna>): Promise<NearbyTag[]>;
  /** Unless a scheduler runs, fits and places every tag, however long that takes. */
  catchUp(onProgress?: Progress): Promise<void>;
  /** Has the tag fitted before others for a while, because somebody is looking at it. */
  attend(epc: string): void;
  watch: Feed<TagChanges>;
  readonly placing: Placing;
}

/** A census is kept this long, or ten times as long as it took, so that open pages cost a bounded share of the thread. */
const KEEP_MS = 500;
const KEEP_TIMES_COST = 10;
const WATCH_MS = 500;
/** How long an answer waits for places that it can do without. */
const BRIEF_MS = 1500;
const NEARBY = { spanMs: 3000, tags: 5 };
const ATTEND_EVERY_MS = 10_000;

export function findingOf(context: Context, positions: Positions): Finding {
  const { store, now } = context;
  const placing = placingOf(context, positions);
  const attended = new Set<string>();
  let kept: { settings: Settings; untilMs: number; census: Promise<Census> } | undefined;

  async function bringUpToDate(fresh: boolean, onProgress?: Progress): Promise<void> {
    // This process may have another config file than the scheduler, whose places must stand.
    if (await isScheduled(context)) return;
    await catchUp(context, unlessIgnored({}, context.settings), { fresh, onProgress });
    await placing.catchUp(fresh ? Infinity : BRIEF_MS, onProgress).catch((error) => {
      // What is stored is still worth answering with when the database is locked or full.
      if (!(error instanceof UserError)) throw error;
    });
  }

  function census(): Promise<Census> {
    const { settings } = context;
    if (kept?.settings === settings && performance.now() < kept.untilMs) return kept.census;
    const taking = { settings, untilMs: Infinity, census: take() };
    async function take(): Promise<Census> {
      let costMs = 0;
      try {
        await bringUpToDate(false);
        const startMs = performance.now();
        const tags = await summaries(
          context,
          {},
          [...settings.tags, ...settings.ignoredTags].map(({ epc }) => epc),
        );
        costMs = performance.now() - startMs;
        return { tags, counts: counted(tags, settings) };
      } finally {
        taking.untilMs = performance.now() + Math.max(KEEP_MS, KEEP_TIMES_COST * costMs);
      }
    }
    kept = taking;
    return taking.census;
  }

  /** The census, and where that was cut short, what it may lack of a search. */
  async function tagsToSearch(search = ''): Promise<TagSummary[]> {
    const { tags } = await census();
    if (tags.length < MAX_LISTED_TAGS || search.trim() === '') return tags;
    const more = await summaries(context, { search: searchFor(search.trim(), context.settings) }, []);
    return [...new Map([...tags, ...more].map((tag) => [tag.epc, tag])).values()];
  }

  return {
    placing,
    async list({
      sort = 'name',
      descending = false,
      offset = 0,
      limit = Infinity,
      ...filter
    } = {}): Promise<Page<TagSummary>> {
      const tags = sorted(chosen(await tagsToSearch(filter.search), filter), sort, descending);
      return { items: tags.slice(offset, offset + limit), total: tags.length };
    },
    async summary(epc): Promise<TagSummary | undefined> {
      const { settings } = context;
      await bringUpToDate(false);
      const isListed = tagName(settings, epc) !== null || isIgnored(settings, epc);
      return (await summaries(context, { epc }, isListed ? [epc] : []))[0];
    },
    counts: async () => (await census()).counts,
    map: async (search) =>
      chosen(await tagsToSearch(search), { search }).flatMap(
        ({ epc, name, zone, moving, stale, positionM, radius95M }) =>
          positionM === null || radius95M === null ? [] : { epc, name, zone, moving, stale, positionM, radius95M },
      ),
    async nearby(antenna = {}): Promise<NearbyTag[]> {
      const { settings } = context;
      const links = await store.places.strongest(
        unlessIgnored(antenna, settings),
        now() - NEARBY.spanMs,
        NEARBY.spanMs,
        NEARBY.tags,
      );
      return links.map((link) => ({
        ...link,
        rssiDbm: Number(link.rssiDbm.toFixed(1)),
        name: tagName(settings, link.epc),
      }));
    },
    async catchUp(onProgress): Promise<void> {
      await bringUpToDate(true, onProgress);
      kept = undefined;
    },
    attend(epc): void {
      if (attended.has(epc)) return;
      attended.add(epc);
      setTimeout(() => attended.delete(epc), ATTEND_EVERY_MS).unref();
      // If this fails, the tag only waits for its usual turn.
      store.links.hurry([epc], now()).catch(() => undefined);
    },
    watch: polledFeed(context, WATCH_MS, () => {
      let last: Census | undefined;
      return async () => {
        const [before, current] = [last, await census()];
        last = current;
        return before && before !== current ? changesBetween(before, current) : null;
      };
    }),
  };
}
