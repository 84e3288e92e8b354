import { hash } from 'node:crypto';
import { type DepartureReason, type Position, positionTopic } from '@tagrange/contract';
import { nextZoneState, type ZoneState } from '@tagrange/position';
import { antennaSettings, isIgnored } from '@tagrange/settings';
import type { PlacedTag, Site } from '@tagrange/site';
import type { HeardLink, LocatedTag, NewEvent, Store } from '@tagrange/store';
import { daysAgoMs } from '../cutoff';
import type { ReaderWatch } from '../events/reader-watch';
import type { HomeAssistant } from './home-assistant';
import type { Outlet } from './outlet';

const UNSETTLED_RECHECK_MS = 1000;
/** A moving tag that has been silent this long gives no more news until it is heard again. */
const MOVING_SILENCE_MS = 30_000;

interface Present {
  pending: ZoneState['pending'];
  /** Of the position that was last published. */
  digest: string;
  /** The digest of the layout under which its zone was last beyond doubt. */
  layout: string;
}

/** A tag's zone from now on, and why, should that be a departure. */
type Outcome = { zone: string | null; reason?: DepartureReason };

function eventOf(epc: string, from: string | null, { zone: to, reason }: Outcome, atMs: number): NewEvent {
  if (to === null) return { event: 'departed', epc, from, to, reason: reason ?? null, atMs };
  return { event: from === null ? 'arrived' : 'moved', epc, from, to, reason: null, atMs };
}

/** Brings a tag's stored place, its position topic, its zone and its Home Assistant device up to date. */
export class TagUpdater {
  /** Tags that are not stale. The settled zone is in the database. */
  private readonly present = new Map<string, Present>();
  /** When to look again at the tags that time alone can change: those that move, or whose zone is about to change. */
  private readonly unsettled = new Map<string, number>();
  /** Stale tags that stay in their zone, because a reader that could hear them is out. */
  private readonly held = new Map<string, HeardLink[]>();

  constructor(
    private readonly site: Site,
    private readonly store: Store,
    private readonly outlet: Outlet,
    private readonly homeAssistant: HomeAssistant,
    private readonly readers: ReaderWatch,
  ) {}

  /** The tags that time alone may have changed. */
  due(): string[] {
    const nowMs = this.site.now();
    return [...this.unsettled].filter(([, dueMs]) => dueMs <= nowMs).map(([epc]) => epc);
  }

  /** The held tags whose readers are back, and do not hear them. */
  missing(): string[] {
    return [...this.held].filter(([, links]) => this.readers.wouldHear(links)).map(([epc]) => epc);
  }

  /** For a broker that may have lost its retained topics. */
  forgetSent(): void {
    for (const tag of this.present.values()) tag.digest = '';
  }

  async update(epcs: string[]): Promise<void> {
    const { store, site } = this;
    const found = new Map((await site.finding.placing.place(epcs)).map((tag) => [tag.position.epc, tag]));
    const noted = await store.zones.of(epcs);
    const { topicsDays, readsDays } = site.settings.retention;
    const expiredBeforeMs = daysAgoMs(site.now(), Math.min(topicsDays, readsDays));
    const records: (LocatedTag & { epc: string })[] = [];
    const events: NewEvent[] = [];
    const cleared: string[] = [];
    for (const epc of epcs) {
      const [tag, before] = [found.get(epc), noted.get(epc)];
      const from = before?.zone ?? null;
      this.held.delete(epc);
      this.unsettled.delete(epc);
      const reason = this.whyNoTopic(epc, tag, expiredBeforeMs);
      const outcome: Outcome = tag && !reason ? this.follow(tag, from) : { zone: null, reason };
      const needsRecord = !reason && (!before || before.arrivalMs < expiredBeforeMs);
      if (outcome.zone !== from) events.push(eventOf(epc, from, outcome, site.now()));
      if (outcome.zone !== from || needsRecord)
        records.push({ epc, zone: outcome.zone, arrivalMs: tag?.arrivalMs ?? 0 });
      if (reason && before) cleared.push(epc);
      await this.homeAssistant.update(epc, tag?.estimates ?? [], tag?.position, outcome.zone);
    }
    if (records.length > 0) await store.zones.record(records, events, site.now());
    for (const epc of cleared) {
      this.present.delete(epc);
      this.outlet.retain(positionTopic(epc), null);
    }
    if ((await this.outlet.delivered()) && cleared.length > 0) await store.zones.forget(cleared);
  }

  private whyNoTopic(epc: string, tag: PlacedTag | undefined, expiredBeforeMs: number): DepartureReason | undefined {
    const { settings } = this.site;
    if (isIgnored(settings, epc)) return 'ignored';
    if (!tag || tag.arrivalMs < expiredBeforeMs) return 'expired';
    const isPlaced = tag.estimates.some(({ reader, antenna }) => antennaSettings(settings, reader, antenna).positionM);
    return isPlaced ? undefined : 'layout-changed';
  }

  /** Publishes the position if it has changed, and settles the zone. */
  private follow({ position, links, arrivalMs }: PlacedTag, zone: string | null): Outcome {
    const { epc, stale } = position;
    const payload = JSON.stringify(position);
    const digest = hash('sha1', payload, 'base64');
    if (digest !== this.present.get(epc)?.digest && this.outlet.isConnected())
      this.outlet.retain(positionTopic(epc), payload);
    const isErased = zone !== null && !this.site.settings.zones.some(({ name }) => name === zone);
    if (stale) this.present.delete(epc);
    const outcome = stale
      ? this.whileStale(epc, links, isErased ? null : zone)
      : this.whileHeard(position, digest, isErased ? null : zone);
    const nowMs = this.site.now();
    if (this.present.get(epc)?.pending || (!stale && position.moving && nowMs - arrivalMs < MOVING_SILENCE_MS))
      this.unsettled.set(epc, nowMs + UNSETTLED_RECHECK_MS);
    return isErased ? { ...outcome, reason: 'layout-changed' } : outcome;
  }

  private whileStale(epc: string, links: HeardLink[], zone: string | null): Outcome {
    if (zone === null || this.readers.wouldHear(links)) return { zone: null, reason: 'not-heard' };
    this.held.set(epc, links);
    return { zone };
  }

  private whileHeard(position: Position, digest: string, from: string | null): Outcome {
    const { settings, now, finding } = this.site;
    const last = this.present.get(position.epc);
    const layout = finding.placing.layoutDigest();
    const settledUnder = last?.layout ?? layout;
    const { zone, pending } = nextZoneState({ zone: from, pending: last?.pending }, position, settings.zones, now());
    this.present.set(position.epc, { pending, digest, layout: pending ? settledUnder : layout });
    return { zone, reason: settledUnder === layout ? 'left' : 'layout-changed' };
  }
}
