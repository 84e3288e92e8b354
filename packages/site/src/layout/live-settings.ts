import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { type LayoutChange, type Logger, UserError } from '@tagrange/contract';
import { changeLayout, mergeLayout, type Settings, type WrittenLayout } from '@tagrange/settings';
import type { Store } from '@tagrange/store';

const POLL_MS = 500;
/** Every process and every command reads and checks all of it. */
const MAX_STORED_BYTES = 8 * 2 ** 20;

type Versions = Awaited<ReturnType<Store['layout']['versions']>>;

/** A section that is as it was stays the same object, so `before.readers !== now.readers` tells of a change. */
function keepingUnchanged(before: Settings, now: Settings): Settings {
  const keys = Object.keys(now) as (keyof Settings)[];
  const changed = keys.filter((key) => !isDeepStrictEqual(before[key], now[key]));
  return changed.length === 0 ? before : { ...before, ...Object.fromEntries(changed.map((key) => [key, now[key]])) };
}

/** The config file's settings over the layout in the database, which any process may change at any time. */
export class LiveSettings {
  current: Settings;
  stored: WrittenLayout = {};
  problems: string[] = [];
  versions: Versions = {};
  private readonly listeners = new Set<(settings: Settings) => void>();
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly store: Store,
    readonly file: Settings,
  ) {
    this.current = file;
  }

  refresh(): Promise<void> {
    return this.inTurn(() => this.load());
  }

  /** Also tells of a new floor plan. Returns the function that stops it. */
  onChange(listener: (settings: Settings) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  /** Keeps refreshing until the signal is aborted. */
  async follow(logger: Logger, signal: AbortSignal): Promise<void> {
    let told: string[] = [];
    while (!signal.aborted) {
      for (const problem of this.problems.filter((one) => !told.includes(one))) {
        logger.warn(`Part of the stored layout is left out: ${problem}`);
      }
      told = this.problems;
      // While the database is away the settings stay as they are, and the roles that need it say so.
      await this.refresh().catch(() => undefined);
      await sleep(POLL_MS, undefined, { ref: false });
    }
  }

  /** If another process changes the layout at the same moment, this change is made again on top of that one. */
  change(change: LayoutChange): Promise<void> {
    return this.inTurn(async () => {
      for (let isStored = false; !isStored; ) {
        await this.load();
        const content = Buffer.from(JSON.stringify(changeLayout(this.file, this.stored, change)));
        if (content.length > MAX_STORED_BYTES) {
          throw new UserError(
            `The layout would be larger than ${MAX_STORED_BYTES / 2 ** 20} MB. Name kinds of tag, and fewer single tags.`,
          );
        }
        isStored = await this.store.layout.replace('settings', content, this.versions.settings);
      }
      await this.load();
    });
  }

  /** One at a time, or a slow load could put older settings over newer ones. */
  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.turn.then(work);
    this.turn = done.catch(() => undefined);
    return done;
  }

  private async load(): Promise<void> {
    const versions = await this.store.layout.versions();
    if (isDeepStrictEqual(versions, this.versions)) return;
    if (versions.settings !== this.versions.settings) {
      const part = await this.store.layout.get('settings');
      this.stored = part ? JSON.parse(part.content.toString()) : {};
      const { settings, problems } = mergeLayout(this.file, this.stored);
      this.current = keepingUnchanged(this.current, settings);
      this.problems = problems;
      if (part) versions.settings = part.version;
    }
    this.versions = versions;
    for (const listener of this.listeners) listener(this.current);
  }
}
