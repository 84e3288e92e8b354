import type { ReaderState } from '@tagrange/contract';
import type { Site } from '@tagrange/site';
import type { HeardLink, NewEvent, Store } from '@tagrange/store';

/** A connection that comes back within this time is no outage. */
const BLIP_MS = 2000;
/** After a start or a pause, readers get this long to connect and to go through their tags. */
const WAKING_MS = 10_000;

interface Watched {
  state: ReaderState;
  aliveMs: number;
  /** When it entered its state, or the watch began. */
  sinceMs: number;
  /** When it last gave a sign of life after a long pause. */
  wokeMs: number;
}

/** Records when readers go down and come up, and so can tell a tag that has gone from one that nobody could hear. */
export class ReaderWatch {
  private readers = new Map<string, Watched>();
  private announcedDown: Set<string> | undefined;
  private readonly startMs: number;

  constructor(
    private readonly site: Site,
    private readonly store: Store,
  ) {
    this.startMs = site.now();
  }

  private get staleAfterMs(): number {
    return 1000 * this.site.settings.staleAfterS;
  }

  private get wakingMs(): number {
    return Math.min(WAKING_MS, this.staleAfterMs / 2);
  }

  async look(): Promise<void> {
    const states = await this.site.health.readers();
    const nowMs = this.site.now();
    this.readers = new Map(states.map((state) => [state.name, this.watched(state, nowMs)]));
    this.announcedDown ??= new Set(await this.store.events.downReaders());
    const down = this.announcedDown;
    const hasWoken = nowMs - this.startMs >= this.wakingMs;
    for (const [reader, { state, sinceMs }] of this.readers) {
      const isLastingDown = state.state === 'down' && hasWoken && nowMs - sinceMs >= BLIP_MS;
      if (down.has(reader) ? state.state !== 'up' : !isLastingDown) continue;
      const event: NewEvent = {
        event: isLastingDown ? 'reader-down' : 'reader-up',
        reader,
        reason: state.reason,
        atMs: nowMs,
      };
      await this.store.events.record([event], nowMs);
      if (isLastingDown) down.add(reader);
      else down.delete(reader);
    }
  }

  private watched(state: ReaderState, nowMs: number): Watched {
    const before = this.readers.get(state.name);
    const aliveMs = state.aliveAt === null ? 0 : Date.parse(state.aliveAt);
    if (before?.state.state !== state.state) return { state, aliveMs, sinceMs: nowMs, wokeMs: nowMs };
    const hasPaused = aliveMs - before.aliveMs > this.staleAfterMs / 2;
    return { state, aliveMs, sinceMs: before.sinceMs, wokeMs: hasPaused ? nowMs : before.wokeMs };
  }

  /** Whether every antenna that heard a stale tag at the last would hear it now, if it were still there. */
  wouldHear(links: readonly HeardLink[]): boolean {
    const lastMs = Math.max(...links.map(({ heardMs }) => heardMs));
    return links.every((link) => link.heardMs < lastMs - this.staleAfterMs || this.hasListened(link, lastMs));
  }

  private hasListened({ reader, antenna }: HeardLink, lastHeardMs: number): boolean {
    const watched = this.readers.get(reader);
    // Its reads were imported, or it has been taken away.
    if (!watched || watched.state.state === 'idle') return true;
    const { state, aliveMs, sinceMs, wokeMs } = watched;
    if (state.state === 'down' || state.antennas.some(({ port, state }) => port === antenna && state === 'unplugged'))
      return false;
    const nowMs = this.site.now();
    // A tag that was last heard just before an outage turns stale before its reader counts as down.
    const hasOutlived = aliveMs - lastHeardMs >= this.staleAfterMs / 2;
    return hasOutlived && nowMs - sinceMs >= this.staleAfterMs && nowMs - wokeMs >= this.wakingMs;
  }
}
