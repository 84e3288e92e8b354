import type { LayoutSettings } from '@tagrange/contract';
import { Document, isMap, visit } from 'yaml';
import type { Settings } from '../schema';
import { firstFault, validate } from '../validate';
import {
  type Group,
  identityOf,
  isEntries,
  isGroup,
  overlay,
  SECTIONS,
  type Section,
  shown,
  type WrittenLayout,
} from './entries';
import { writtenLayout } from './written';

export interface MergedLayout {
  settings: Settings;
  /** What was wrong with each stored entry that had to be left out. */
  problems: string[];
}

/** Such as `readers["dock"].antennas[1].positionM`. Nobody sees the order of a merged list, so an entry goes by its identity. */
function describe(layout: unknown, path: readonly PropertyKey[]): string {
  let value = layout;
  const parts = path.map((key) => {
    value = (value as Record<PropertyKey, unknown> | undefined)?.[key];
    const identity = typeof key === 'number' && isGroup(value) && identityOf(value);
    return identity ? `[${JSON.stringify(identity[1])}]` : typeof key === 'number' ? `[${key}]` : `.${String(key)}`;
  });
  return parts.join('').slice(1);
}

/** The stored section without the entry or key at fault, or else nothing of it. */
function without(stored: unknown, merged: unknown, key: PropertyKey | undefined): unknown {
  if (isEntries(stored) && isEntries(merged) && typeof key === 'number') {
    const faulty = identityOf(merged[key])?.[1];
    const rest = stored.filter((entry) => identityOf(entry)?.[1] !== faulty);
    return rest.length < stored.length ? rest : undefined;
  }
  if (!isGroup(stored) || !Object.hasOwn(stored, String(key))) return undefined;
  return Object.fromEntries(Object.entries(stored).filter(([other]) => other !== key));
}

/** Each entry that is left out costs one more validation. Beyond this many, their whole section is left out. */
const MAX_PROBLEMS = 50;

/**
 * The file's settings over the stored layout, checked by the config's own schema. A later edit of the file can clash
 * with what is stored. That must not stop the service, so the stored entry is left out.
 */
export function mergeLayout(file: Settings, stored: WrittenLayout): MergedLayout {
  const written = writtenLayout(file);
  const kept = { ...stored };
  const problems: string[] = [];
  for (;;) {
    const sections = SECTIONS.filter((name) => kept[name] !== undefined);
    const merged: Group = Object.fromEntries(sections.map((name) => [name, overlay(kept[name], written[name])]));
    const result = validate(merged);
    if (result.success) {
      const settings = { ...file, ...Object.fromEntries(sections.map((name) => [name, result.data[name]])) };
      // Loading has made this path absolute.
      if (file.room.floorPlan !== undefined) settings.room.floorPlan = file.room.floorPlan;
      return { settings, problems };
    }
    const { path, message } = firstFault(result.error);
    const section = path[0] as Section;
    problems.push(`${describe(merged, path)} ${message}.`);
    kept[section] = problems.length < MAX_PROBLEMS ? without(kept[section], merged[section], path[1]) : undefined;
  }
}

/** The sections of the layout, with no secret or path. */
export function layoutSettingsOf(settings: Settings): LayoutSettings {
  return shown(Object.fromEntries(SECTIONS.map((name) => [name, settings[name]]))) as LayoutSettings;
}

/** What the config file sets of the layout, with no secret or path. */
export function layoutInConfig(file: Settings): WrittenLayout {
  return shown(writtenLayout(file)) as WrittenLayout;
}

/** The layout as a config file. It has what somebody set, and no defaults. */
export function layoutYaml(file: Settings, stored: WrittenLayout): string {
  const layout = overlay(stored, layoutInConfig(file)) as WrittenLayout;
  const isSet = (section: unknown): boolean => Object.keys(section ?? {}).length > 0;
  const document = new Document(
    Object.fromEntries(SECTIONS.filter((name) => isSet(layout[name])).map((name) => [name, layout[name]])),
    { aliasDuplicateObjects: false },
  );
  visit(document, {
    Seq(_, list) {
      list.flow = !list.items.some(isMap);
    },
    Scalar(_, scalar) {
      if (typeof scalar.value !== 'string') return;
      // Read back, a bare no-break space would be taken for a space, and a name in braces for a variable.
      if (scalar.value.includes('\u00A0')) scalar.type = 'QUOTE_DOUBLE';
      scalar.value = scalar.value.replace(/\$\{\w+(:-[^}]*)?\}/g, '$$$&');
    },
  });
  return document.toString({ flowCollectionPadding: false, lineWidth: 120 }).replaceAll('\u00A0', '\\_');
}
