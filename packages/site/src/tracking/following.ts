import { setImmediate } from 'node:timers/promises';
import { isIgnored } from '@tagrange/settings';
import type { Context } from '../context';
import { FollowedTag, type News } from './followed-tag';
import { Grounds } from './grounds';

/** Beyond this many at once, a tag that stirs gets its estimates, and its track only when someone asks. */
const MOST_TAGS = 200;
/** A stir is stamped before it commits, and perhaps by another machine's clock, so each look reaches back. */
const OVERLAP_MS = 3000;
const CALIBRATIONS_EVERY_MS = 5000;

/** Follows the tags that ingest has seen stir. While none has, a step is one query of one small table. */
export class Following {
  private readonly tags = new Map<string, FollowedTag>();
  private seen = new Map<string, number>();
  private loaded: { grounds: Grounds; changes: number; checkedMs: number } | undefined;

  constructor(private readonly context: Context) {}

  /** Brings each followed tag up to date, and tells its news at once. */
  async step(tell: (news: News) => void): Promise<void> {
    const { store, now } = this.context;
    await this.admit();
    if (this.tags.size === 0) return;
    const grounds = await this.grounds();
    const links = await store.tracks.linksOf([...this.tags.keys()]);
    for (const [epc, tag] of this.tags) {
      tell(
        await tag.step(
          store,
          grounds,
          links.filter((link) => link.epc === epc),
          now(),
        ),
      );
      if (tag.isDone(now())) this.tags.delete(epc);
      // This thread also takes in reads.
      await setImmediate();
    }
  }

  private async admit(): Promise<void> {
    const { store, settings, now } = this.context;
    const stirs = await store.tracks.stirredSince(now() - OVERLAP_MS, 2 * MOST_TAGS);
    for (const { epc, timeUs, stirredMs } of stirs) {
      if (this.seen.get(epc) === stirredMs || isIgnored(settings, epc)) continue;
      const tag = this.tags.get(epc);
      if (tag) tag.stir(now());
      else if (this.tags.size < MOST_TAGS) this.tags.set(epc, new FollowedTag(epc, timeUs, now()));
    }
    this.seen = new Map(stirs.map(({ epc, stirredMs }) => [epc, stirredMs]));
  }

  private async grounds(): Promise<Grounds> {
    const { store, settings, now } = this.context;
    const known = this.loaded?.grounds.settings === settings ? this.loaded : undefined;
    if (known && now() - known.checkedMs < CALIBRATIONS_EVERY_MS) return known.grounds;
    const changes = await store.calibrations.changes();
    const grounds = known?.changes === changes ? known.grounds : await Grounds.load(store, settings);
    this.loaded = { grounds, changes, checkedMs: now() };
    return grounds;
  }
}
