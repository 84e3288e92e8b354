import { type Antenna, positionTopic } from '@tagrange/contract';
import { nextZoneState, type ZoneState } from '@tagrange/position';
import { antennaSettings } from '@tagrange/settings';
import type { Site, Whereabouts } from '@tagrange/site';
import type { Store } from '@tagrange/store';
import { daysAgoMs } from '../cutoff';
import type { HomeAssistant } from './home-assistant';
import type { Outlet } from './outlet';

/** The feed of changes is bounded, so a tag that is present is looked at this often even without one. */
const RECHECK_MS = 60_000;
const PENDING_RECHECK_MS = 1000;

/** Brings a tag's position topic, its zone and its Home Assistant device up to date. */
export class Tracker {
  /** Of tags that are not stale. The settled zone is in the database. */
  private readonly present = new Map<string, { pending: ZoneState['pending']; dueMs: number; payload: string }>();

  constructor(
    private readonly site: Site,
    private readonly store: Store,
    private readonly outlet: Outlet,
    private readonly homeAssistant: HomeAssistant,
  ) {}

  isPlaced({ reader, antenna }: Antenna): boolean {
    return antennaSettings(this.site.settings, reader, antenna).positionM !== undefined;
  }

  /** The tags that time alone may have changed. */
  due(): string[] {
    const nowMs = this.site.now();
    return [...this.present].filter(([, { dueMs }]) => dueMs <= nowMs).map(([epc]) => epc);
  }

  /** For a broker that may have lost its retained topics. */
  forgetSent(): void {
    for (const tag of this.present.values()) tag.payload = '';
  }

  async update(epcs: string[]): Promise<void> {
    const { store } = this;
    const { settings, now } = this.site;
    const found = new Map((await this.site.positions.whereabouts(epcs)).map((tag) => [tag.position.epc, tag]));
    const noted = await store.zones.of(epcs);
    const expiredBeforeMs = daysAgoMs(now(), Math.min(settings.retention.topicsDays, settings.retention.readsDays));
    const changes = [];
    const cleared = [];
    for (const epc of epcs) {
      const [tag, before] = [found.get(epc), noted.get(epc)];
      const from = before?.zone ?? null;
      const hasTopic = tag && tag.arrivalMs >= expiredBeforeMs && tag.estimates.some((one) => this.isPlaced(one));
      const to = hasTopic ? this.follow(tag, from) : null;
      const needsRecord = hasTopic && (!before || before.arrivalMs < expiredBeforeMs);
      if (to !== from || needsRecord) changes.push({ epc, from, to, atMs: now(), arrivalMs: tag?.arrivalMs ?? 0 });
      if (!hasTopic && before) cleared.push(epc);
      await this.homeAssistant.update(epc, tag?.estimates ?? [], tag?.position, to);
    }
    if (changes.length > 0) await store.zones.record(changes);
    for (const epc of cleared) {
      this.present.delete(epc);
      this.outlet.retain(positionTopic(epc), null);
    }
    if ((await this.outlet.delivered()) && cleared.length > 0) await store.zones.forget(cleared);
  }

  /** Publishes the position if it has changed, and returns the zone. */
  private follow({ position }: Whereabouts, zone: string | null): string | null {
    const { epc, stale } = position;
    const last = this.present.get(epc);
    const nowMs = this.site.now();
    const payload = JSON.stringify(position);
    if (payload !== last?.payload && this.outlet.isConnected()) this.outlet.retain(positionTopic(epc), payload);
    const { pending, ...next } = nextZoneState(
      { zone, pending: last?.pending },
      position,
      this.site.settings.zones,
      nowMs,
    );
    if (stale) this.present.delete(epc);
    else this.present.set(epc, { pending, payload, dueMs: nowMs + (pending ? PENDING_RECHECK_MS : RECHECK_MS) });
    return next.zone;
  }
}
