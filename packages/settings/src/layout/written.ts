import type { Settings } from '../schema';
import { type Group, SECTIONS, type WrittenLayout } from './entries';

/** By parsed section, so that it follows the section through copies of the settings, and never outlives a replaced one. */
const written = new WeakMap<object, unknown>();

/** Notes which keys the file really has, since a default must not win over the database. */
export function rememberWritten(settings: Settings, file: unknown): Settings {
  for (const section of SECTIONS) written.set(settings[section], (file as Group)[section]);
  return settings;
}

/** The layout as the config file has it. A section that was made in code counts as written in full. */
export function writtenLayout(settings: Settings): WrittenLayout {
  const sections = SECTIONS.map((name) => [
    name,
    written.has(settings[name]) ? written.get(settings[name]) : settings[name],
  ]);
  return Object.fromEntries(sections.filter(([, section]) => section !== undefined));
}
