import type { Antenna } from '@tagrange/contract';
import { type AntennaSettings, MODEL_FORMAT } from '@tagrange/ranging';
import type { Settings } from '@tagrange/settings';
import type { Store } from '@tagrange/store';
import manifest from '../../../../package.json';

const KEY = 'rules';

/**
 * The settings that shape stored scans and estimates. They are kept in the database, so that every process derives
 * the same from the same reads: a running scheduler's hold, and otherwise those of whoever asked last.
 */
export interface FitSettings {
  release: string;
  scans: Settings['scans'];
  readers: { name: string; slopeSign?: 1 | -1; fixedPorts: number[] }[];
  /** Absent if the config lists none. */
  kinds?: Settings['kinds'];
}

function fitSettingsOf({ scans, readers, kinds }: Settings): FitSettings {
  return {
    release: `${manifest.version}+${MODEL_FORMAT}`,
    scans,
    readers: readers
      .map(({ name, slopeSign, antennas }) => ({
        name,
        slopeSign,
        fixedPorts: antennas.filter(({ fixedPath }) => fixedPath).map(({ port }) => port),
      }))
      .filter(({ slopeSign, fixedPorts }) => slopeSign !== undefined || fixedPorts.length > 0),
    kinds: kinds.length > 0 ? kinds : undefined,
  };
}

export function antennaFitSettings({ readers, kinds }: FitSettings, { reader, antenna }: Antenna): AntennaSettings {
  const entry = readers.find(({ name }) => name === reader);
  return { fixedPath: entry?.fixedPorts.includes(antenna) ?? false, slopeSign: entry?.slopeSign, kinds };
}

/** Ranging keeps its tables for as long as it is handed the same list of kinds. */
let parsed: { text: string; settings: FitSettings } | undefined;

export async function storedFitSettings(store: Store): Promise<FitSettings> {
  const text = await store.keyValues.get(KEY);
  if (text === undefined) throw new Error('A fit began before any settings were adopted.');
  if (parsed?.text !== text) parsed = { text, settings: JSON.parse(text) };
  return parsed.settings;
}

/** If the stored settings differ from this process's, replaces them, and has everything derived again. */
export async function adoptFitSettings(store: Store, settings: Settings, nowMs: number): Promise<void> {
  const value = JSON.stringify(fitSettingsOf(settings));
  const stored = await store.keyValues.setIfAbsent(KEY, value);
  if (stored === value) return;
  const { scans } = JSON.parse(stored) as FitSettings;
  const recut = scans.pauseS !== settings.scans.pauseS || scans.maxLengthS !== settings.scans.maxLengthS;
  await store.links.outdateAll({ key: KEY, value }, recut, nowMs);
}
