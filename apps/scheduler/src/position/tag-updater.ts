import { type DepartureReason, type Position, positionTopic } from '@tagrange/contract';
import { nextZoneState, type ZoneState } from '@tagrange/position';
import { antennaSettings, isIgnored } from '@tagrange/settings';
import type { PlacedTag, Site } from '@tagrange/site';
import type { HeardLink, LocatedTag, NewEvent, Store } from '@tagrange/store';
import { daysAgoMs } from '../cutoff';
import type { ReaderWatch } from '../events/reader-watch';
import type { HomeAssistant } from './home-assistant';
import type { Outlet } from './outlet';

/** The feed of changes is bounded, so a tag that is present is looked at this often even without one. */
const RECHECK_MS = 60_000;
const UNSETTLED_RECHECK_MS = 1000;

interface Present {
  pending: ZoneState['pending'];
  dueMs: number;
  payload: string;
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
    const due: string[] = [];
    for (const [epc, { dueMs }] of this.present) if (dueMs <= nowMs) due.push(epc);
    return due;
  }

  /** The held tags whose readers are back, and do not hear them. */
  missing(): string[] {
    return [...this.held].filter(([, links]) => this.readers.wouldHear(links)).map(([epc]) => epc);
  }

  /** For a broker that may have lost its retained topics. */
  forgetSent(): void {
    for (const tag of this.present.values()) tag.payload = '';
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
  private follow({ position, links }: PlacedTag, zone: string | null): Outcome {
    const { epc, stale } = position;
    const payload = JSON.stringify(position);
    if (payload !== this.present.get(epc)?.payload && this.outlet.isConnected())
      this.outlet.retain(positionTopic(epc), payload);
    const isErased = zone !== null && !this.site.settings.zones.some(({ name }) => name === zone);
    if (stale) this.present.delete(epc);
    const outcome = stale
      ? this.whileStale(epc, links, isErased ? null : zone)
      : this.whileHeard(position, payload, isErased ? null : zone);
    return isErased ? { ...outcome, reason: 'layout-changed' } : outcome;
  }

  private whileStale(epc: string, links: HeardLink[], zone: string | null): Outcome {
    if (zone === null || this.readers.wouldHear(links)) return { zone: null, reason: 'not-heard' };
    this.held.set(epc, links);
    return { zone };
  }

  private whileHeard(position: Position, payload: string, from: string | null): Outcome {
    const { settings, now, finding } = this.site;
    const last = this.present.get(position.epc);
    const layout = finding.placing.layoutDigest();
    const settledUnder = last?.layout ?? layout;
    const { zone, pending } = nextZoneState({ zone: from, pending: last?.pending }, position, settings.zones, now());
    const dueMs = now() + (pending || position.moving ? UNSETTLED_RECHECK_MS : RECHECK_MS);
    this.present.set(position.epc, { pending, payload, dueMs, layout: pending ? settledUnder : layout });
    return { zone, reason: settledUnder === layout ? 'left' : 'layout-changed' };
  }
}
