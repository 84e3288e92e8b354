/** A layout as somebody wrote it, before the schema has checked it and added its defaults. */
import type { LayoutSettings } from '@tagrange/contract';

export const SECTIONS = [
  'readers',
  'room',
  'zones',
  'gates',
  'kinds',
  'tags',
  'ignoredTags',
] as const satisfies (keyof LayoutSettings)[];
export type Section = (typeof SECTIONS)[number];

export type Group = Record<string, unknown>;
export type WrittenLayout = { [Name in Section]?: unknown };

/** Secrets, and paths on the server. Only the config file sets them, and no route shows them. */
export const FILE_ONLY = /^(floorPlan|tls)$|(password|token|secret)$/i;

export function isGroup(value: unknown): value is Group {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Lists of groups are merged entry by entry. Any other list, such as a place, is one value. */
export function isEntries(value: unknown): value is Group[] {
  return Array.isArray(value) && value.every(isGroup);
}

/** The key that tells an entry from the others in its list, and its value in the schema's spelling. */
export function identityOf(entry: Group): [key: string, value: string | number] | undefined {
  if (entry.epc != null) return ['epc', String(entry.epc).replace(/[\s-]/g, '').toUpperCase()];
  if (entry.port != null) return ['port', Number(entry.port)];
  return entry.name == null ? undefined : ['name', String(entry.name).normalize('NFC').trim()];
}

export function byIdentity(entries: readonly Group[]): Map<unknown, Group> {
  return new Map(entries.map((entry) => [identityOf(entry)?.[1] ?? entry, entry]));
}

/** Both together. Where both have a value, that of `over` wins. */
export function overlay(under: unknown, over: unknown): unknown {
  if (isEntries(under) && isEntries(over)) {
    const entries = byIdentity(over);
    for (const [identity, entry] of byIdentity(under))
      entries.set(identity, overlay(entry, entries.get(identity)) as Group);
    return [...entries.values()];
  }
  if (!isGroup(under) || !isGroup(over)) return over ?? under;
  return Object.fromEntries(Object.keys({ ...over, ...under }).map((key) => [key, overlay(under[key], over[key])]));
}

/** Without what only the file may hold, and with each entry's identity in the schema's spelling. */
export function shown(value: unknown): unknown {
  if (isEntries(value)) {
    return value.map((entry) => {
      const identity = identityOf(entry);
      return shown(identity ? { ...entry, [identity[0]]: identity[1] } : entry);
    });
  }
  if (!isGroup(value)) return value;
  const keys = Object.keys(value).filter((key) => !FILE_ONLY.test(key));
  return Object.fromEntries(keys.map((key) => [key, shown(value[key])]));
}
