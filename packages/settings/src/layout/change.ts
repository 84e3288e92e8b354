import { isDeepStrictEqual } from 'node:util';
import { type LayoutChange, UserError } from '@tagrange/contract';
import type { Settings } from '../schema';
import {
  byIdentity,
  FILE_ONLY,
  type Group,
  identityOf,
  isEntries,
  isGroup,
  SECTIONS,
  type WrittenLayout,
} from './entries';
import { layoutInConfig, mergeLayout } from './merge';

/** The change is sound, but the config file has the last word. HTTP answers 409. */
export class SetInConfigError extends UserError {
  readonly statusCode = 409;

  constructor(path: string) {
    super(`${path} is set in the config file, which wins. Change it there, or remove it there to set it here.`);
  }
}

const MAX_DEPTH = 12;

function checkValues(value: unknown, depth: number): void {
  if (depth > MAX_DEPTH) throw new UserError('The change is nested more deeply than any setting.');
  if (typeof value === 'string' && /[\p{Cc}\p{Cs}]/u.test(value)) {
    throw new UserError(`${JSON.stringify(value.slice(0, 60))} holds a control character, such as a line break.`);
  }
  if (typeof value !== 'object' || value === null) return;
  for (const [key, inner] of Object.entries(value)) {
    if (FILE_ONLY.test(key)) throw new UserError(`${key} can be set only in the config file.`);
    if (key in Object.prototype) throw new UserError(`${key} is not a setting.`);
    checkValues(inner, depth + 1);
  }
}

function changeEntries(stored: Group[], changes: Group[], inConfig: Group[], path: string): Group[] {
  const [entries, fixed] = [byIdentity(stored), byIdentity(inConfig)];
  for (const { remove, rename, ...change } of changes) {
    const [key, identity] = identityOf(change) ?? [];
    if (key === undefined) throw new UserError(`Each entry of ${path} needs its epc, port or name.`);
    const where = `${path}[${JSON.stringify(identity)}]`;
    if ((remove === true || rename !== undefined) && fixed.has(identity)) throw new SetInConfigError(where);
    if (remove === true) {
      entries.delete(identity);
      continue;
    }
    const { [key]: _, ...keys } = change;
    const entry = {
      [key]: identity,
      ...changeGroup(entries.get(identity) ?? {}, keys, fixed.get(identity) ?? {}, where),
    };
    if (rename !== undefined) {
      const renamed = identityOf({ [key]: rename })?.[1];
      if (!entries.has(identity)) throw new UserError(`${where} does not exist, so it cannot be renamed.`);
      if (renamed !== identity && (entries.has(renamed) || fixed.has(renamed))) {
        throw new UserError(`${path} has ${JSON.stringify(renamed)} already. Choose another name.`);
      }
      entry[key] = renamed;
    }
    entries.set(identity, entry);
  }
  return [...entries.values()];
}

/** Undefined where nothing is to be stored. */
function changeValue(stored: unknown, change: unknown, inConfig: unknown, path: string): unknown {
  if (isGroup(change) && (inConfig === undefined || isGroup(inConfig))) {
    return changeGroup(isGroup(stored) ? stored : {}, change, inConfig ?? {}, path);
  }
  const [before, fixed] = [stored ?? [], inConfig ?? []];
  if (isEntries(change) && isEntries(before) && isEntries(fixed)) return changeEntries(before, change, fixed, path);
  if (inConfig === undefined) return change ?? undefined;
  if (isDeepStrictEqual(change, inConfig)) return stored;
  throw new SetInConfigError(path);
}

function changeGroup(stored: Group, change: Group, inConfig: Group, path: string): Group {
  const changed = Object.keys(change).map((key) => [
    key,
    changeValue(stored[key], change[key], inConfig[key], path ? `${path}.${key}` : key),
  ]);
  const entries = Object.entries({ ...stored, ...Object.fromEntries(changed) });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** The layout to store after a change. Throws a UserError that names the key, if the change cannot take effect. */
export function changeLayout(file: Settings, stored: WrittenLayout, change: LayoutChange): WrittenLayout {
  const sections: readonly string[] = SECTIONS;
  if (!isGroup(change)) throw new UserError(`A change is a JSON object with some of ${sections.join(', ')}.`);
  const stray = Object.keys(change).find((key) => !sections.includes(key));
  if (stray !== undefined) {
    throw new UserError(`${JSON.stringify(stray)} is not part of the layout, which has ${sections.join(', ')}.`);
  }
  checkValues(change, 0);
  const changed = changeGroup(stored, change, layoutInConfig(file), '');
  const { problems } = mergeLayout(file, changed);
  const known = problems.length > 0 ? mergeLayout(file, stored).problems : [];
  const problem = problems.find((one) => !known.includes(one));
  if (problem !== undefined) throw new UserError(problem);
  return changed;
}
