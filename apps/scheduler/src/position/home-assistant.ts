import { type Estimate, homeAssistantTopic, type Position } from '@tagrange/contract';
import { isIgnored, tagName } from '@tagrange/settings';
import type { Site } from '@tagrange/site';
import type { Store } from '@tagrange/store';
import { discoveryMessages, HEARTBEAT_S } from './discovery';
import type { Outlet } from './outlet';
import { hasReallyChanged, type TagState, tagState } from './tag-state';

/** Under this, then an EPC: the tag's retained topics. They are noted so that a later run can clear them. */
const KEY = 'home-assistant/';

/** Shows the named tags to Home Assistant. */
export class HomeAssistant {
  private readonly sent = new Map<string, { state: TagState; atMs: number; topics: string }>();

  constructor(
    private readonly site: Site,
    private readonly store: Store,
    private readonly outlet: Outlet,
  ) {}

  /** Null for a tag that is not shown. */
  private nameOf(epc: string): string | null {
    const { settings } = this.site;
    return settings.homeAssistant.enabled && !isIgnored(settings, epc) ? tagName(settings, epc) : null;
  }

  /** The tags whose heartbeat is due. */
  due(): string[] {
    const beforeMs = this.site.now() - HEARTBEAT_S * 1000;
    const { homeAssistant, tags } = this.site.settings;
    const epcs = homeAssistant.enabled ? tags.map(({ epc }) => epc) : [];
    return epcs.filter((epc) => (this.sent.get(epc)?.atMs ?? beforeMs) <= beforeMs && this.nameOf(epc) !== null);
  }

  /** Has everything sent again, and removes the devices of tags that are no longer shown. */
  async startOver(): Promise<void> {
    this.sent.clear();
    for (const { key } of await this.store.keyValues.list(KEY)) {
      const epc = key.slice(KEY.length);
      if (this.nameOf(epc) === null) await this.keepOnly(epc, []);
    }
  }

  async update(epc: string, estimates: Estimate[], position: Position | undefined, zone: string | null): Promise<void> {
    const name = this.nameOf(epc);
    if (name === null) return;
    const last = this.sent.get(epc);
    const state = tagState(estimates, position, zone);
    const atMs = this.site.now();
    if (last && atMs - last.atMs < HEARTBEAT_S * 1000 && !hasReallyChanged(last.state, state)) return;

    const discovery = discoveryMessages(this.site.settings, { epc, name }, estimates);
    const topics = [...discovery.keys(), homeAssistantTopic(epc)];
    if (topics.join() !== last?.topics) {
      await this.keepOnly(epc, topics);
      for (const [topic, payload] of discovery) this.outlet.retain(topic, payload);
    }
    this.outlet.retain(homeAssistantTopic(epc), JSON.stringify(state));
    this.sent.set(epc, { state, atMs, topics: topics.join() });
  }

  private async keepOnly(epc: string, topics: string[]): Promise<void> {
    const { keyValues } = this.store;
    const before: string[] = JSON.parse((await keyValues.get(KEY + epc)) ?? '[]');
    if (before.join() === topics.join()) return;
    const gone = before.filter((topic) => !topics.includes(topic));
    for (const topic of gone) this.outlet.retain(topic, null);
    if (gone.length > 0 && !(await this.outlet.delivered())) return;
    if (topics.length > 0) await keyValues.set(KEY + epc, JSON.stringify(topics));
    else await keyValues.delete(KEY + epc);
  }
}
