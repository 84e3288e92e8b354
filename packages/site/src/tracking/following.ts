import { isIgnored } from '@tagrange/settings';
import type { LiveTrail } from '@tagrange/tracking';
import type { Context } from '../context';
import { FollowedTag, type News } from './followed-tag';
import { Grounds } from './grounds';
import { Pacer } from './pacer';

/** Beyond this many at once, a tag that stirs gets its estimates, and its track only when someone asks. */
const MOST_TAGS = 200;
const MOST_PARKED = 2000;
/** A stir is stamped before it commits, and perhaps by another machine's clock, so each look reaches back. */
const OVERLAP_MS = 3000;
const CALIBRATIONS_EVERY_MS = 5000;
/** What one step may spend on trails, and how many it does whatever they cost. */
const TRAILS_MS = 60;
const LEAST_TRAILS = 5;
const REMEMBERED_TRAILS = 50;
/** Tags that set off together would all start their trails afresh together, and hold up every point. */
const RESEEDS_A_STEP = 1;

/** Follows the tags that ingest has seen stir. While none has, a step is one query of one small table. */
export class Following {
  private readonly tags = new Map<string, FollowedTag>();
  /** Of tags that came to rest in a gate, and have yet to go through or turn back. */
  private readonly parked = new Map<string, LiveTrail>();
  private trailCostMs = 2;
  private reseedsLeft = 0;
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
    const [inTurn, pacer] = [this.trailsInTurn(), new Pacer()];
    this.reseedsLeft = RESEEDS_A_STEP;
    for (const [epc, tag] of this.tags) {
      const own = links.filter((link) => link.epc === epc);
      const tracks = await tag.step(store, grounds, own, now(), pacer);
      tell({ epc, tracks, ...(inTurn.has(tag) ? this.locate(tag, grounds) : { trail: null, crossings: [] }) });
      if (tag.isDone(now())) this.release(tag);
      await pacer.breathe();
    }
  }

  private release({ epc, trail }: FollowedTag): void {
    this.tags.delete(epc);
    this.parked.delete(epc);
    const parked = trail.parked();
    if (parked) this.parked.set(epc, parked);
    if (this.parked.size > MOST_PARKED) this.parked.delete(String(this.parked.keys().next().value));
  }

  /** Trails are dear, so when there is no time for all of them, those that have waited longest go first. */
  private trailsInTurn(): Set<FollowedTag> {
    const nowMs = this.context.now();
    const waiting = [...this.tags.values()]
      .filter((tag) => tag.isTrailDue(nowMs))
      .sort((a, b) => a.trailMs - b.trailMs);
    return new Set(waiting.slice(0, Math.max(LEAST_TRAILS, TRAILS_MS / this.trailCostMs)));
  }

  private locate(tag: FollowedTag, grounds: Grounds): Pick<News, 'trail' | 'crossings'> {
    const startMs = performance.now();
    const news = tag.locate(grounds, this.context.now(), () => this.reseedsLeft-- > 0);
    this.trailCostMs += (performance.now() - startMs - this.trailCostMs) / REMEMBERED_TRAILS;
    return news;
  }

  private async admit(): Promise<void> {
    const { store, settings, now } = this.context;
    const stirs = await store.tracks.stirredSince(now() - OVERLAP_MS, 2 * MOST_TAGS);
    for (const { epc, timeUs, stirredMs } of stirs) {
      if (this.seen.get(epc) === stirredMs || isIgnored(settings, epc)) continue;
      const tag = this.tags.get(epc);
      if (tag) tag.stir(now());
      else if (this.tags.size < MOST_TAGS)
        this.tags.set(epc, new FollowedTag(epc, timeUs, now(), this.parked.get(epc)));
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
