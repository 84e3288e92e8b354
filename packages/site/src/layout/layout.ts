import type { LayoutChange, LayoutState, Logger, NamesImport } from '@tagrange/contract';
import { layoutInConfig, layoutSettingsOf, layoutYaml, readNames, type Settings } from '@tagrange/settings';
import type { Context } from '../context';
import { floorPlan, type Picture, setFloorPlan } from './floor-plan';

/** How the site is set up: its readers, room, zones, gates and names. What the config file sets cannot be changed. */
export interface Layout {
  /** A new object after each change. Its sections that did not change are the same objects as before. */
  readonly current: Settings;
  /** Takes up what is in the database now. A site that has just been created knows only the config file. */
  refresh(): Promise<void>;
  /** Refreshes twice a second until the site closes. */
  follow(logger: Logger): void;
  onChange(listener: (settings: Settings) => void): () => void;
  state(): Omit<LayoutState, 'access' | 'addresses'>;
  yaml(): string;
  change(change: LayoutChange): Promise<void>;
  /** Takes a CSV file with the columns epc and name. Its good rows are stored even if others are rejected. */
  importNames(csv: Uint8Array, encoding?: string): Promise<NamesImport>;
  floorPlan(): Promise<Picture>;
  setFloorPlan(bytes: Buffer | null): Promise<void>;
}

export function layoutOf(context: Context): Layout {
  const { live } = context;
  return {
    get current(): Settings {
      return live.current;
    },
    refresh: () => live.refresh(),
    follow: (logger) => void live.follow(logger, context.closing),
    onChange: (listener) => live.onChange(listener),
    state(): ReturnType<Layout['state']> {
      const inConfig = live.file.room.floorPlan !== undefined;
      const version = inConfig ? 'config' : live.versions['floor-plan'];
      return {
        settings: layoutSettingsOf(live.current),
        inConfig: layoutInConfig(live.file),
        problems: live.problems,
        floorPlan: version === undefined ? null : { version, inConfig },
      };
    },
    yaml: () => layoutYaml(live.file, live.stored),
    change: (change) => live.change(change),
    async importNames(csv, encoding): Promise<NamesImport> {
      const { tags, rejected } = await readNames(csv, live.file, encoding);
      if (tags.length > 0) await live.change({ tags });
      return { named: tags.length, rejected };
    },
    floorPlan: () => floorPlan(context),
    setFloorPlan: (bytes) => setFloorPlan(context, bytes),
  };
}
